import type { Axes } from '../../geometry/math/axes';
import { AXIS_INDICES } from '../../geometry/math/lists';
import type { Plane } from '../../geometry/math/plane';
import { orthonormalAxes } from '../../geometry/math/transform';
import { addScaled, cross, roundToNanometre, scale } from '../../geometry/math/vector';
import { type Records, recordsOfType } from '../records';
import { MOST_SECTIONS, type SectionBox } from './clipping-records';

/** Every section and the six sides of the section box can cut at once. */
export const MOST_PLANES = MOST_SECTIONS + 6;

/** A floor plan is cut this far above the floor, in metres. */
export const PLAN_CUT_HEIGHT = 1.2;

const sidesCache = new WeakMap<SectionBox, Plane[]>();

export const axesOfBox = ({ centre, x, z }: SectionBox): Axes =>
  orthonormalAxes({ origin: centre, x, y: cross(z, x), z });

/** The same box gives the very same plane objects, so that the cuts that are cached for them stay valid. */
export function sidesOfBox(box: SectionBox): Plane[] {
  const cached = sidesCache.get(box);
  if (cached) return cached;
  const { x, y, z } = axesOfBox(box);
  const axes = [x, y, z] as const;
  const sides = AXIS_INDICES.flatMap((index) =>
    [1, -1].map((sign) => ({
      origin: addScaled(box.centre, axes[index], (sign * box.size[index]) / 2),
      normal: roundToNanometre(scale(axes[index], sign)),
    })),
  );
  sidesCache.set(box, sides);
  return sides;
}

/** Gives the planes of the sections and of the section box, leaving out those that are switched off. */
export const clippingPlanes = (records: Records): Plane[] =>
  recordsOfType(records, 'section', 'section-box')
    .filter((record) => !record.isOff)
    .flatMap((record): Plane[] => (record.type === 'section' ? [record] : sidesOfBox(record)));
