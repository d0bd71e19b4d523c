import { axesOutOf, pointOutOf, vectorOutOf } from '../../geometry/math/axes';
import { squared, type Transform } from '../../geometry/math/transform';
import { cross, normalize, ZERO } from '../../geometry/math/vector';
import { InputError } from '../input-error';
import { readAxes, readTriple } from '../placement';
import type { StepRecord } from '../step/step-file';
import { asId, isList, type Reference, type StepValue } from '../step/values';
import type { Patch } from './patch';
import { addAxes, addDirection, addPoint } from './solids';

/** What stays of its kind, however it is stretched. */
const STRAIGHT =
  /^IFC(VERTEXPOINT|EDGE|EDGECURVE|ORIENTEDEDGE|EDGELOOP|POLYLOOP|PATH|FACE|FACESURFACE|FACE(OUTER)?BOUND|CONNECTEDFACESET|(OPEN|CLOSED)SHELL|PLANE|LINE|VECTOR|POLYLINE)$/;

/** A stretched copy of an analysis model's edges and faces. A mapping cannot hold those, so every point is redone. */
export function stretchTopology(patch: Patch, representation: StepRecord, stretch: Transform): Reference {
  const copies = new Map<number, Reference>();
  const stretched = (value: StepValue): StepValue => {
    if (isList(value)) return value.map(stretched);
    const record = patch.record(asId(value));
    if (!record) return value;
    if (!copies.has(record.id)) {
      // A damaged file may run in a circle, which then ends at the old record.
      copies.set(record.id, { ref: record.id });
      copies.set(record.id, copyOf(record));
    }
    return copies.get(record.id)!;
  };
  const copyOf = (record: StepRecord): Reference => {
    const triple = () => readTriple(patch, { ref: record.id }) ?? ZERO;
    if (record.type === 'IFCCARTESIANPOINT') return addPoint(patch, pointOutOf(stretch, triple()));
    if (record.type === 'IFCDIRECTION') return addDirection(patch, normalize(vectorOutOf(stretch, triple())));
    if (record.type === 'IFCAXIS2PLACEMENT3D') {
      const image = axesOutOf(stretch, readAxes(patch, record));
      return addAxes(patch, squared({ ...image, z: cross(image.x, image.y) }));
    }
    if (!STRAIGHT.test(record.type))
      throw new InputError(`#${record.id} is an ${record.type}, which cannot be stretched`);
    const linked = record.values.flatMap((value, at) =>
      isList(value) || asId(value) ? [[at, stretched(value)] as const] : [],
    );
    return patch.copy(record, Object.fromEntries(linked));
  };
  return patch.copy(representation, { 3: stretched(representation.values[3] ?? null) });
}
