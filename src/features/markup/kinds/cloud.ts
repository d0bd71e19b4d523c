import { itemAt } from '../../../geometry/math/lists';
import { areaVector, pathLength } from '../../../geometry/math/measures';
import {
  addScaled,
  cross,
  distance,
  lerp,
  normalize,
  subtract,
  type Vec3,
} from '../../../geometry/math/vector';
import { MOST_POINTS } from '../markup';
import { closedLoop } from '../points';
import type { SketchKind } from '../sketch-kind';

/** A cloud has about this many bulges all round, each of this many line segments. */
const BULGES = 22;
const BULGE_STEPS = 6;

/** Gives the scalloped line of a revision cloud. */
function cloudAround(corners: readonly Vec3[]): Vec3[] {
  const normal = normalize(areaVector(corners));
  const bulge = pathLength(closedLoop(corners)) / BULGES;
  const sides = corners.flatMap((to, i) => {
    const from = itemAt(corners, i - 1);
    const count = Math.max(1, Math.round(distance(from, to) / (bulge || 1)));
    const outwards = cross(subtract(to, from), normal);
    return Array.from({ length: count * BULGE_STEPS }, (_, step) => {
      const angle = (Math.PI * (step % BULGE_STEPS)) / BULGE_STEPS;
      const along = Math.floor(step / BULGE_STEPS) + (1 - Math.cos(angle)) / 2;
      return addScaled(lerp(from, to, along / count), outwards, (0.4 * Math.sin(angle)) / count);
    });
  });
  return closedLoop(sides);
}

export const cloud: SketchKind = {
  order: 30,
  icon: 'cloud',
  pointCount: [3, MOST_POINTS],
  isClosed: true,
  hasMovablePoints: true,
  modes: [
    {
      name: 'cloud',
      label: 'Cloud',
      hint: 'Hold, and draw from one corner of the cloud to the opposite one.',
      drawsOn: 'first face',
      keeps: 'rectangle',
    },
  ],
  shapes: (points) => [{ kind: 'path', points: cloudAround(points) }],
  toIfc: (points) => ({ name: 'Cloud', objectType: 'REVISION_CLOUD', curves: [closedLoop(points)] }),
};
