import { axesFromLocal, pointFromLocal, vectorFromLocal } from '../../geometry/math/axes';
import { orthonormalAxes, type Transform } from '../../geometry/math/transform';
import { cross, normalize } from '../../geometry/math/vector';
import { InputError } from '../input-error';
import { asVec3, readAxisPlacement } from '../placement';
import { IfcRepresentation } from '../schemas/attribute-indices';
import type { EntityInstance } from '../step/entity-instance';
import { asId, isList, type Reference, type StepValue } from '../step/values';
import type { Patch } from './patch';
import { addAxes, addDirection, addPoint } from './solids';

/** These stay of their kind, however they are stretched. */
const LINEAR_TYPES =
  /^IFC(VERTEXPOINT|EDGE|EDGECURVE|ORIENTEDEDGE|EDGELOOP|POLYLOOP|PATH|FACE|FACESURFACE|FACE(OUTER)?BOUND|CONNECTEDFACESET|(OPEN|CLOSED)SHELL|PLANE|LINE|VECTOR|POLYLINE)$/;

/**
 * Adds a stretched copy of an analysis model's edges and faces.
 * A mapped item cannot hold those, so every point is written anew.
 */
export function stretchTopology(patch: Patch, representation: EntityInstance, stretch: Transform): Reference {
  const copies = new Map<number, Reference>();

  function stretchValue(value: StepValue): StepValue {
    if (isList(value)) return value.map(stretchValue);
    const instance = patch.instance(asId(value));
    if (!instance) return value;
    const earlier = copies.get(instance.id);
    if (earlier) return earlier;
    // A damaged file may run in a circle, which then ends at the old instance.
    copies.set(instance.id, { ref: instance.id });
    const copy = stretchInstance(instance);
    copies.set(instance.id, copy);
    return copy;
  }

  function stretchInstance(instance: EntityInstance): Reference {
    const { id, type, values } = instance;
    if (type === 'IFCCARTESIANPOINT') return addPoint(patch, pointFromLocal(stretch, asVec3(values[0])));
    if (type === 'IFCDIRECTION')
      return addDirection(patch, normalize(vectorFromLocal(stretch, asVec3(values[0]))));
    if (type === 'IFCAXIS2PLACEMENT3D') {
      const image = axesFromLocal(stretch, readAxisPlacement(patch, instance));
      return addAxes(patch, orthonormalAxes({ ...image, z: cross(image.x, image.y) }));
    }
    if (!LINEAR_TYPES.test(type)) throw new InputError(`#${id} is an ${type}, which cannot be stretched`);
    const overrides: Record<number, StepValue> = {};
    for (const [attribute, value] of values.entries()) {
      if (isList(value) || asId(value)) overrides[attribute] = stretchValue(value);
    }
    return patch.copy(instance, overrides);
  }

  const items = stretchValue(representation.values[IfcRepresentation.Items] ?? null);
  return patch.copy(representation, { [IfcRepresentation.Items]: items });
}
