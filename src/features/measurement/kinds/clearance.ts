import { consecutivePairs } from '../../../geometry/math/lists';
import { pathLength } from '../../../geometry/math/measures';
import {
  addScaled,
  distance,
  dot,
  DOWN,
  negate,
  normalize,
  rotateAboutUp,
  type Segment,
  UP,
  subtract,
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

const POINT_COUNT = [2, 4] as const;
/** In metres. A ray that meets nothing within this counts as open. */
const FARTHEST = 100;
/** In metres. Rays start this far off the clicked surface, so that they do not hit it. */
const OFF_SURFACE = 0.002;
/** The clear width is taken this far above the floor, in metres. */
const WIDTH_LEVEL = 1;
/** This many rays go out all round to find the walls. */
const SEARCH_RAYS = 24;

/** Clear dimensions are those of the building, so furniture is passed over. */
const isFurniture = (element: Element) => isKindOf(element.className, 'IfcFurnishingElement');

const isUpright = (normal: Vec3) => Math.abs(normal[2]) < 0.5;
const levelled = ([x, y]: Vec3) => normalize([x, y, 0]);

/** Sections do not matter to a clear dimension. */
const cast = (sceneState: SceneState, origin: Vec3, direction: Vec3) =>
  raycast(
    sceneState,
    { origin, direction },
    { limit: FARTHEST, ignores: isFurniture, ignoresSections: true },
  );

/** The free line through a point, from one surface to the opposite one. Undefined if either side is open. */
function spanThrough(sceneState: SceneState, point: Vec3, direction: Vec3): Segment | undefined {
  const from = cast(sceneState, point, negate(direction));
  const to = cast(sceneState, point, direction);
  return from && to && [from.point, to.point];
}

/** Of the spans through a point that are square to a wall, gives the narrowest. */
function narrowestWidth(sceneState: SceneState, point: Vec3): Segment | undefined {
  const widths: Segment[] = [];
  for (let ray = 0; ray < SEARCH_RAYS; ray++) {
    const wall = cast(sceneState, point, rotateAboutUp(X_AXIS, (2 * Math.PI * ray) / SEARCH_RAYS));
    const width =
      wall && isUpright(wall.normal) ? spanThrough(sceneState, point, levelled(wall.normal)) : undefined;
    if (width) widths.push(width);
  }
  return widths.sort((a, b) => distance(...a) - distance(...b))[0];
}

/** Gives the ends of the clear height and of the clear width at a spot, where there are such. */
function clearanceAt(sceneState: SceneState, { point, normal }: Hit): Vec3[] {
  const start = addScaled(point, normal, OFF_SURFACE);
  const height = spanThrough(sceneState, start, UP);
  if (isUpright(normal))
    return [...(height ?? []), ...(spanThrough(sceneState, start, levelled(normal)) ?? [])];
  const floor = cast(sceneState, start, DOWN)?.point ?? start;
  const level = Math.min(WIDTH_LEVEL, height ? distance(...height) / 2 : Infinity);
  return [...(height ?? []), ...(narrowestWidth(sceneState, addScaled(floor, UP, level)) ?? [])];
}

const pairsIn = (points: readonly Vec3[]) => consecutivePairs(points).filter((_, i) => i % 2 === 0);

function clearText([from, to]: [Vec3, Vec3], units: Units): string {
  const isHeight = Math.abs(to[2] - from[2]) > 0.5 * distance(from, to);
  return `${isHeight ? 'Height' : 'Width'} ${formatLength(distance(from, to), units)}`;
}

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
  follow(data, { points, movesAsOne }) {
    if (movesAsOne) return {};
    // A wall that slides along itself leaves the width as it is, so each end moves only along its own line.
    const ends = pairsIn(data.points).flatMap(([from, to], pair) => {
      const along = normalize(subtract(to, from));
      const moved = points.slice(2 * pair, 2 * pair + 2);
      return moved.map((end) => addScaled(from, along, dot(subtract(end, from), along)));
    });
    return { points: ends };
  },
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
