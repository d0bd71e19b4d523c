import { type Axes, axesInto, pointOutOf, WORLD_AXES } from '../geometry/math/axes';
import { distance, length } from '../geometry/math/vector';
import type { Outline } from '../ifc/outline';

export type Georeference = Pick<Outline, 'mapAxes' | 'location'>;

/** Where a model's project axes lie among those of the first model. Undefined if they are the same. */
export function federationPlacement(model: Georeference, first: Georeference): Axes | undefined {
  const axes = axesInto(first.mapAxes ?? WORLD_AXES, model.mapAxes ?? WORLD_AXES);
  if (length(axes.origin) < 1e-5 && distance(axes.x, WORLD_AXES.x) < 1e-9) return undefined;
  if (model.mapAxes && first.mapAxes) return axes;
  // A model with no conversion usually shares the other's project coordinates, but may be drawn in the map's.
  const apartOnMap = distance(pointOutOf(axes, model.location), first.location);
  return 10 * apartOnMap < distance(model.location, first.location) ? axes : undefined;
}
