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

const BULGE_STEPS = 6;

/** The scalloped line that draughtsmen put round what has to change. */
function cloudAround(corners: readonly Vec3[]): Vec3[] {
  const normal = normalize(areaVector(corners));
  const bulge = pathLength([...corners, corners[0]!]) / 22;
  const sides = corners.flatMap((to, i) => {
    const from = corners.at(i - 1)!;
    const count = Math.max(1, Math.round(distance(from, to) / (bulge || 1)));
    const outwards = cross(subtract(to, from), normal);
    return Array.from({ length: count * BULGE_STEPS }, (_, step) => {
      const angle = (Math.PI * (step % BULGE_STEPS)) / BULGE_STEPS;
      const along = Math.floor(step / BULGE_STEPS) + (1 - Math.cos(angle)) / 2;
      return addScaled(lerp(from, to, along / count), outwards, (0.4 * Math.sin(angle)) / count);
    });
  });
  return [...sides, sides[0]!];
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
