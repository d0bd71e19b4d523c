import type { Box } from '../../../geometry/math/box';
import type { Vec3 } from '../../../geometry/math/vector';

/** Whether any of a box, in project coordinates, may be in view. */
export type Frustum = (box: Box) => boolean;

/** @param matrices from local coordinates to clip space, one for each eye, column by column */
export function frustumOf(matrices: readonly ArrayLike<number>[], origin: Vec3): Frustum {
  const sidesOf = (matrix: ArrayLike<number>) =>
    [0, 1].flatMap((row) =>
      [-1, 1].map((sign) => [0, 4, 8, 12].map((at) => matrix[at + 3]! + sign * matrix[at + row]!)),
    );
  const eyes = matrices.map(sidesOf);
  const reachesInside = (side: number[], { min, max }: Box) => {
    let height = side[3]!;
    for (let axis = 0; axis < 3; axis++)
      height += side[axis]! * ((side[axis]! > 0 ? max : min)[axis]! - origin[axis]!);
    return height >= 0;
  };
  return (box) => eyes.some((sides) => sides.every((side) => reachesInside(side, box)));
}
