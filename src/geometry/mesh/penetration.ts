import { type Box, boxAround, commonPart, overlap } from '../math/box';
import { clipOutline, heightAbove, type Plane, sidesOf } from '../math/plane';
import {
  add,
  addScaled,
  cross,
  dot,
  lerp,
  negate,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../math/vector';
import { countCrossings, type Triangle, trianglesInBox } from './raycast';
import type { PlacedShape } from './shape';

/** Solids that overlap by less than this, in metres, only touch. Meshes are no truer than that. */
const TOUCH = 0.002;
const MOST_SAMPLES = 24;
/** Along no edge or face that a building is likely to have. */
const ASKEW = normalize([0.5377, 0.3188, 0.7803]);

export interface MeshedSolid {
  readonly fragments: readonly PlacedShape[];
  readonly box: Box;
}

/** Whether two solids share any space. Ones that merely touch do not. */
export function penetrates(a: MeshedSolid, b: MeshedSolid): boolean {
  const common = commonPart(a.box, b.box);
  if (!overlap(a.box, b.box)) return false;
  const near = (solid: MeshedSolid) => solid.fragments.flatMap((part) => trianglesInBox(part, common));
  const ofA = near(a);
  const ofB = near(b);
  const [few, other] = ofA.length < ofB.length ? [ofA, b] : [ofB, a];
  const isPierced = few.some((triangle) => {
    const box = commonPart(boxAround(triangle.flat()), common);
    return (
      overlap(box, box) &&
      other.fragments.some((part) => trianglesInBox(part, box).some((met) => passThrough(triangle, met)))
    );
  });
  // One solid may lie within the other, or slide into it with their sides flush.
  return (
    isPierced ||
    [ofA, ofB].some((triangles) =>
      samplesBeside(triangles, common).some((point) => contains(a, point) && contains(b, point)),
    )
  );
}

const planeOf = ([a, b, c]: Triangle): Plane => ({
  origin: a,
  normal: normalize(cross(subtract(b, a), subtract(c, a))),
});

function passThrough(first: Triangle, second: Triangle): boolean {
  const planeA = planeOf(first);
  const planeB = planeOf(second);
  const line = normalize(cross(planeA.normal, planeB.normal));
  const a = stretchIn(first, planeB, line);
  const b = stretchIn(second, planeA, line);
  return a !== undefined && b !== undefined && Math.min(a[1], b[1]) - Math.max(a[0], b[0]) > TOUCH;
}

/** Where along a line a triangle meets a plane, if it reaches well out on both sides. */
function stretchIn(triangle: Triangle, plane: Plane, line: Vec3): [number, number] | undefined {
  const heights = triangle.map((corner) => heightAbove(plane, corner));
  if (Math.min(...heights) > -TOUCH || Math.max(...heights) < TOUCH) return undefined;
  const stops = triangle.flatMap((corner, i) => {
    const before = heights.at(i - 1)!;
    const here = heights[i]!;
    return before > 0 === here > 0
      ? []
      : dot(line, lerp(triangle.at(i - 1)!, corner, before / (before - here)));
  });
  return [Math.min(...stops), Math.max(...stops)];
}

/** Points just off both sides of the triangles, well within a box. */
function samplesBeside(triangles: readonly Triangle[], box: Box): Vec3[] {
  if (box.min.some((low, axis) => box.max[axis]! - low <= TOUCH)) return [];
  const slack: Vec3 = [1e-6, 1e-6, 1e-6];
  const sides = sidesOf({ min: subtract(box.min, slack), max: add(box.max, slack) });
  const pieces = triangles
    .map((triangle) => ({ triangle, outline: clipOutline(triangle, sides) }))
    .filter(({ outline }) => outline.length > 2);
  const stride = Math.ceil(pieces.length / MOST_SAMPLES);
  return pieces.flatMap(({ triangle, outline }, i) => {
    if (i % stride !== 0) return [];
    const middle = scale(outline.reduce(add), 1 / outline.length);
    return [TOUCH, -TOUCH].map((step) => addScaled(middle, planeOf(triangle).normal, step));
  });
}

/**
 * A bare surface is crossed an odd number of times one way only, so both ways are asked. The point must also
 * be inside with room around it, or solids that overlap by a hair would count.
 */
export function contains({ fragments }: MeshedSolid, point: Vec3): boolean {
  const isOdd = (origin: Vec3, direction: Vec3) =>
    fragments.reduce((sum, part) => sum + countCrossings(part, { origin, direction }), 0) % 2 === 1;
  return (
    isOdd(point, negate(ASKEW)) &&
    NUDGES.every((nudge) => isOdd(addScaled(point, nudge, 0.45 * TOUCH), ASKEW))
  );
}

const NUDGES = sidesOf({ min: [0, 0, 0], max: [0, 0, 0] }).map(({ normal }) => normal);
