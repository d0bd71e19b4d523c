// A pose is `{ position: [x, y, z], orientation: [x, y, z, w] }`. None of this uses the product's own maths.

export const IDENTITY = { position: [0, 0, 0], orientation: [0, 0, 0, 1] };

export const at = (position, orientation = IDENTITY.orientation) => ({ position, orientation });

function multiplyQuaternions([ax, ay, az, aw], [bx, by, bz, bw]) {
  return [
    aw * bx + ax * bw + ay * bz - az * by,
    aw * by - ax * bz + ay * bw + az * bx,
    aw * bz + ax * by - ay * bx + az * bw,
    aw * bw - ax * bx - ay * by - az * bz,
  ];
}

const conjugate = ([x, y, z, w]) => [-x, -y, -z, w];

export function rotate(orientation, vector) {
  const turned = multiplyQuaternions(
    multiplyQuaternions(orientation, [...vector, 0]),
    conjugate(orientation),
  );
  return turned.slice(0, 3);
}

/** Gives the pose that `inner` has once it is carried by `outer`. */
export function compose(outer, inner) {
  const offset = rotate(outer.orientation, inner.position);
  const position = outer.position.map((value, axis) => value + offset[axis]);
  return at(position, multiplyQuaternions(outer.orientation, inner.orientation));
}

export function invert({ position, orientation }) {
  const back = conjugate(orientation);
  const negated = position.map((value) => -value);
  return at(rotate(back, negated), back);
}

/** Turns -Z to a direction, with no roll. */
export function facing([x, y, z]) {
  const yaw = Math.atan2(-x, -z);
  const pitch = Math.atan2(y, Math.hypot(x, z));
  const aboutY = [0, Math.sin(yaw / 2), 0, Math.cos(yaw / 2)];
  return multiplyQuaternions(aboutY, [Math.sin(pitch / 2), 0, 0, Math.cos(pitch / 2)]);
}

/** In columns. */
export function matrixOf({ position, orientation }) {
  const column = (axis) => [...rotate(orientation, axis), 0];
  return Float32Array.of(...column([1, 0, 0]), ...column([0, 1, 0]), ...column([0, 0, 1]), ...position, 1);
}

/** The first four are the tangents of the half angles. */
export function projectionOf({ left, right, down, up }, near, far) {
  const matrix = new Float32Array(16);
  matrix[0] = 2 / (left + right);
  matrix[5] = 2 / (down + up);
  matrix[8] = (right - left) / (left + right);
  matrix[9] = (up - down) / (down + up);
  matrix[10] = (near + far) / (near - far);
  matrix[11] = -1;
  matrix[14] = (2 * near * far) / (near - far);
  return matrix;
}
