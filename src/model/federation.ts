import { type Axes, axesToLocal, pointFromLocal, WORLD_AXES } from '../geometry/math/axes';
import { distance, length } from '../geometry/math/vector';
import type { Outline } from '../ifc/outline';

export type Georeference = Pick<Outline, 'mapAxes' | 'location'>;

/** Gives a model's project axes in the coordinates of the first model, or undefined if the two are the same. */
export function federationPlacement(model: Georeference, first: Georeference): Axes | undefined {
  const axes = axesToLocal(first.mapAxes ?? WORLD_AXES, model.mapAxes ?? WORLD_AXES);
  const isIdentity = length(axes.origin) < 1e-5 && distance(axes.x, WORLD_AXES.x) < 1e-9;
  if (isIdentity) return undefined;
  if (model.mapAxes && first.mapAxes) return axes;
  // A model with no map conversion usually shares the other's project coordinates, but may be drawn in the map's.
  const distanceIfConverted = distance(pointFromLocal(axes, model.location), first.location);
  const distanceIfShared = distance(model.location, first.location);
  return 10 * distanceIfConverted < distanceIfShared ? axes : undefined;
}
