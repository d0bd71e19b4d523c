import { AXIS_INDICES, itemAt } from './lists';
import { add, distance, lerp, type Segment, subtract, type Vec3 } from './vector';

/** An axis-aligned bounding box. */
export interface Box {
  readonly min: Vec3;
  readonly max: Vec3;
}

export const EMPTY_BOX: Box = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };

export const isEmptyBox = (box: Box): boolean => box.min[0] > box.max[0];
export const boxCentre = (box: Box): Vec3 => lerp(box.min, box.max, 0.5);
export const boxDiagonal = (box: Box): number => (isEmptyBox(box) ? 0 : distance(box.min, box.max));
export const moveBox = (box: Box, by: Vec3): Box => ({ min: add(box.min, by), max: add(box.max, by) });
export const expandBox = (box: Box, by: number): Box => ({
  min: subtract(box.min, [by, by, by]),
  max: add(box.max, [by, by, by]),
});

export function unionOfBoxes(boxes: Iterable<Box>): Box {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const box of boxes) {
    min[0] = Math.min(min[0], box.min[0]);
    min[1] = Math.min(min[1], box.min[1]);
    min[2] = Math.min(min[2], box.min[2]);
    max[0] = Math.max(max[0], box.max[0]);
    max[1] = Math.max(max[1], box.max[1]);
    max[2] = Math.max(max[2], box.max[2]);
  }
  return { min, max };
}

/** Gives the bounding box of a flat x, y, z array. */
export function boxAround(points: ArrayLike<number>): Box {
  const min: [number, number, number] = [...EMPTY_BOX.min];
  const max: [number, number, number] = [...EMPTY_BOX.max];
  for (const axis of AXIS_INDICES) {
    for (let i = axis; i < points.length; i += 3) {
      const value = points[i]!;
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  return { min, max };
}

/** Bits 0, 1 and 2 of a corner's index are set where it has the greater x, y and z. */
export function boxCorners({ min, max }: Box): Vec3[] {
  return [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [
    (i & 1 ? max : min)[0],
    (i & 2 ? max : min)[1],
    (i & 4 ? max : min)[2],
  ]);
}

/** Gives the twelve edges of a box, with each corner passed through `transform`. */
export function boxEdges(box: Box, transform: (corner: Vec3) => Vec3): Segment[] {
  const corners = boxCorners(box).map(transform);
  return corners.flatMap((corner, i) =>
    [1, 2, 4].filter((bit) => (i & bit) === 0).map((bit): Segment => [corner, itemAt(corners, i | bit)]),
  );
}

/** The distance is 0 for a point inside the box. */
export function distanceToBox({ min, max }: Box, point: Vec3): number {
  const x = Math.max(0, min[0] - point[0], point[0] - max[0]);
  const y = Math.max(0, min[1] - point[1], point[1] - max[1]);
  const z = Math.max(0, min[2] - point[2], point[2] - max[2]);
  return Math.sqrt(x * x + y * y + z * z);
}

/** If the boxes do not overlap, the result's minimum is above its maximum on some axis. */
export const boxIntersection = (a: Box, b: Box): Box => ({
  min: [Math.max(a.min[0], b.min[0]), Math.max(a.min[1], b.min[1]), Math.max(a.min[2], b.min[2])],
  max: [Math.min(a.max[0], b.max[0]), Math.min(a.max[1], b.max[1]), Math.min(a.max[2], b.max[2])],
});

/** Boxes that only touch count as overlapping. */
export const boxesOverlap = (a: Box, b: Box): boolean =>
  a.min[0] <= b.max[0] &&
  b.min[0] <= a.max[0] &&
  a.min[1] <= b.max[1] &&
  b.min[1] <= a.max[1] &&
  a.min[2] <= b.max[2] &&
  b.min[2] <= a.max[2];
