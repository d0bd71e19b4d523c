import { pathLength } from '../../../geometry/math/measures';
import {
  addScaled,
  distance,
  DOWN,
  negate,
  normalize,
  type Segment,
  turnAboutUp,
  UP,
  type Vec3,
  X_AXIS,
} from '../../../geometry/math/vector';
import { InputError } from '../../../ifc/input-error';
import { isKindOf } from '../../../ifc/product-classes';
import { type Hit, raycast } from '../../../interaction/raycast';
import type { Element } from '../../../model/element';
import { formatLength } from '../../../model/text/format-quantity';
import type { Units } from '../../../model/text/units';
import type { SceneState } from '../../../review/scene/scene-state';
import { describePointCount } from '../../markup';
import { hitOf } from '../kind-parts';
import type { MeasurementKind } from '../measurement-kind';

// In metres.
const FARTHEST = 100;
const OFF_SURFACE = 0.002;
const WIDTH_LEVEL = 1;
const FEELERS = 24;

/** Clear dimensions are those of the building, so furniture is passed over. */
const ignores = (element: Element) => isKindOf(element.className, 'IfcFurnishingElement');

/**
 * The ends of the clear height and of the clear width at a spot, each as far as there is one. From a wall the width
 * is square to that wall. From a floor or ceiling it is the narrowest that is square to a wall. Sections do not matter.
 */
export function clearanceAt(sceneState: SceneState, { point, normal }: Hit): Vec3[] {
  const cast = (origin: Vec3, direction: Vec3) =>
    raycast(sceneState, { origin, direction }, { limit: FARTHEST, ignores, isUncut: true });
  const span = (through: Vec3, direction: Vec3): Segment | undefined => {
    const from = cast(through, negate(direction));
    const to = cast(through, direction);
    return from && to && [from.point, to.point];
  };
  const across = ([x, y]: Vec3) => normalize([x, y, 0]);
  const start = addScaled(point, normal, OFF_SURFACE);
  const height = span(start, UP);
  if (Math.abs(normal[2]) < 0.5) return [...(height ?? []), ...(span(start, across(normal)) ?? [])];

  const floor = cast(start, DOWN)?.point ?? start;
  const middle = addScaled(floor, UP, Math.min(WIDTH_LEVEL, height ? distance(...height) / 2 : Infinity));
  const widths = Array.from({ length: FEELERS }, (_, i) => {
    const wall = cast(middle, turnAboutUp(X_AXIS, (2 * Math.PI * i) / FEELERS));
    const width = wall && Math.abs(wall.normal[2]) < 0.5 && span(middle, across(wall.normal));
    return width ? [width] : [];
  }).flat();
  return [...(height ?? []), ...(widths.sort((a, b) => distance(...a) - distance(...b))[0] ?? [])];
}

const pairsIn = (points: readonly Vec3[]) =>
  points.flatMap((point, i): [Vec3, Vec3][] => (i % 2 === 1 ? [[points[i - 1]!, point]] : []));

const clearText = ([from, to]: [Vec3, Vec3], units: Units) =>
  `${Math.abs(to[2] - from[2]) > 0.5 * distance(from, to) ? 'Height' : 'Width'} ${formatLength(distance(from, to), units)}`;

const POINT_COUNT = [2, 4] as const;

/** Its points are the ends of the clear height, of the clear width, or of both. */
export const clearance: MeasurementKind = {
  label: 'Clear size',
  order: 70,
  pointCount: POINT_COUNT,
  validate: ({ points }) => (points.length === 3 ? describePointCount('clearance', POINT_COUNT) : undefined),
  steps: [{ picks: 'face', hint: 'Pick a floor, ceiling or wall for the clear height and width there.' }],
  joins: 'nothing',
  measure(picks, sceneState) {
    const points = clearanceAt(sceneState, hitOf(picks, 0));
    if (points.length === 0) throw new InputError('That spot is open above and to the side.');
    return { points };
  },
  whenPointMoves: 'refused',
  format: ({ points }, units) =>
    pairsIn(points)
      .map((ends) => clearText(ends, units))
      .join(', '),
  details: () => '',
  // A table has one value for each measurement, so it gets the first of the two.
  csvValue: ({ points }) => [pathLength(points.slice(0, 2)), 'm'],
  shapes: ({ points }, _, units) =>
    pairsIn(points).map((ends) => ({ kind: 'dimension', points: ends, text: clearText(ends, units) })),
  segments: ({ points }) => pairsIn(points),
  toIfc: ({ points }) => ({ name: 'Clearance', objectType: 'DIMENSION', curves: pairsIn(points) }),
};
