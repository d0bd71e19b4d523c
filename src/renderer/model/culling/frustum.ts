import type { Box } from '../../../geometry/math/box';
import type { Vec3 } from '../../../geometry/math/vector';

/** Whether any of a box, in project coordinates, may be in view. */
export type FrustumTest = (box: Box) => boolean;

/** The coefficients of a plane's equation in local coordinates. The inside is positive. */
type FrustumPlane = readonly [a: number, b: number, c: number, d: number];

/** @param matrices from local coordinates to clip space, one for each eye, column by column */
export function frustumTestFor(matrices: readonly ArrayLike<number>[], origin: Vec3): FrustumTest {
  const frustums = matrices.map(sidePlanesOf);
  return (box) => frustums.some((planes) => planes.every((plane) => reachesInside(plane, box, origin)));
}

/** Gives the left, right, bottom and top planes. Each is the matrix's last row less or plus another row. */
function sidePlanesOf(matrix: ArrayLike<number>): FrustumPlane[] {
  const plane = (row: number, sign: number): FrustumPlane => [
    matrix[3]! + sign * matrix[row]!,
    matrix[7]! + sign * matrix[4 + row]!,
    matrix[11]! + sign * matrix[8 + row]!,
    matrix[15]! + sign * matrix[12 + row]!,
  ];
  return [plane(0, -1), plane(0, 1), plane(1, -1), plane(1, 1)];
}

/** Tests the corner of the box that lies farthest inside the plane. */
function reachesInside(plane: FrustumPlane, { min, max }: Box, origin: Vec3): boolean {
  const x = (plane[0] > 0 ? max[0] : min[0]) - origin[0];
  const y = (plane[1] > 0 ? max[1] : min[1]) - origin[1];
  const z = (plane[2] > 0 ? max[2] : min[2]) - origin[2];
  return plane[3] + plane[0] * x + plane[1] * y + plane[2] * z >= 0;
}
