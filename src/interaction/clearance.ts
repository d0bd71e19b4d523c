import {
  addScaled,
  distance,
  DOWN,
  negate,
  normalize,
  turnAboutUp,
  UP,
  X_AXIS,
  type Segment,
  type Vec3,
} from '../geometry/vector';
import { isKindOf } from '../ifc/product-classes';
import type { Element } from '../model/element';
import type { Arrangement } from '../review/arrangement';
import { pick, type Hit } from './picking';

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
export function clearanceAt(arrangement: Arrangement, { point, normal }: Hit): Vec3[] {
  const cast = (origin: Vec3, direction: Vec3) =>
    pick(arrangement, { origin, direction }, { limit: FARTHEST, ignores, isUncut: true });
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
