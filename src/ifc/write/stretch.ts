import { type Axes, pointOutOf, WORLD_AXES } from '../../geometry/math/axes';
import { boundAfter, isShift, type Transform, turnAndStretch } from '../../geometry/math/transform';
import { add, length, subtract, tidy, type Vec3, ZERO } from '../../geometry/math/vector';
import { readTriple } from '../placement';
import type { StepRecord } from '../step/step-file';
import { asId, asIds, asList, asNumber, type Reference } from '../step/values';
import { readExtrusion, stretchExtrusion } from './extrusions';
import type { Patch } from './patch';
import { addAxes, addDirection, addPoint, addSolid } from './solids';
import { stretchTopology } from './topology';

const PRODUCT_SHAPE = 6;
const REPRESENTATIONS = 2;
const ITEMS = 3;
const OVERALL_HEIGHT = 8;
const OVERALL_WIDTH = 9;

/**
 * Stretches, shears or mirrors a product within its own axes. Its representations are replaced, never changed,
 * since others may share them. An extrusion stays one. Anything else is kept whole, and placed by a mapping.
 * Returns the old representations, which may now be unused.
 */
export function stretchProduct(patch: Patch, id: number, stretch: Transform): number[] {
  const product = patch.record(id)!;
  const shape = patch.record(asId(product.values[PRODUCT_SHAPE]));
  if (!shape) return [];
  const old = asIds(shape.values[REPRESENTATIONS]);
  const stretched = old.map((ref) => {
    const representation = patch.record(ref);
    if (representation?.type === 'IFCTOPOLOGYREPRESENTATION')
      return stretchTopology(patch, representation, stretch);
    if (representation?.type !== 'IFCSHAPEREPRESENTATION') return { ref };
    const replacement = rebuilt(patch, representation, stretch) ?? mapped(patch, representation, stretch);
    shareLooks(patch, ref, replacement);
    return replacement;
  });
  const isShared = [...patch.usersOf(shape.id)].some(
    (user) => user !== id && patch.typeOf(user) !== 'IFCSHAPEASPECT',
  );
  if (isShared) patch.setAttribute(id, PRODUCT_SHAPE, patch.copy(shape, { [REPRESENTATIONS]: stretched }));
  else patch.setAttribute(shape.id, REPRESENTATIONS, stretched);

  if (!/^IFC(DOOR|WINDOW)(STANDARDCASE)?$/.test(product.type)) return old;
  for (const [position, axis] of [
    [OVERALL_HEIGHT, stretch.z],
    [OVERALL_WIDTH, stretch.x],
  ] as const) {
    const size = asNumber(product.values[position]);
    if (size) patch.setAttribute(id, position, size * length(axis));
  }
  return old;
}

/** Gives a new item or representation the style and the layers of an old one. */
export function shareLooks(patch: Patch, old: number, fresh: Reference): void {
  for (const id of [...patch.usersOf(old)]) {
    const type = patch.typeOf(id);
    if (type === 'IFCSTYLEDITEM') patch.copy(patch.record(id)!, { 0: fresh });
    if (type.startsWith('IFCPRESENTATIONLAYER')) patch.append(id, 2, fresh);
  }
}

function rebuilt(patch: Patch, representation: StepRecord, stretch: Transform): Reference | undefined {
  const old = asIds(representation.values[ITEMS]);
  const writers = old.flatMap((id) => writerFor(patch, patch.record(id), stretch) ?? []);
  if (writers.length < old.length) return undefined;
  const items = writers.map((write) => write());
  items.forEach((fresh, i) => shareLooks(patch, old[i]!, fresh));
  return patch.copy(representation, { [ITEMS]: items });
}

/** Nothing is written until it is known that every item of a representation can be. */
function writerFor(
  patch: Patch,
  item: StepRecord | undefined,
  stretch: Transform,
): (() => Reference) | undefined {
  if (item?.type === 'IFCBOUNDINGBOX') {
    const corner = readTriple(patch, item.values[0]) ?? ZERO;
    const [x = 0, y = 0, z = 0] = item.values.slice(1).map(asNumber);
    const { min, max } = boundAfter(stretch, { min: corner, max: add(corner, [x, y, z]) });
    return () => patch.records.add('IfcBoundingBox', addPoint(patch, min), ...subtract(max, min));
  }
  if (item?.type === 'IFCPOLYLINE') {
    const points = asList(item.values[0]);
    const dimensions = asList(patch.record(asId(points[0]))?.values[0]).length;
    const moved = points.map((point) => tidy(pointOutOf(stretch, readTriple(patch, point) ?? ZERO)));
    const addPoints = () =>
      moved.map((at) => patch.records.add('IfcCartesianPoint', at.slice(0, dimensions)));
    return () => patch.records.add('IfcPolyline', addPoints());
  }
  const extrusion = item && readExtrusion(patch, item);
  const solid = extrusion && stretchExtrusion(extrusion, stretch);
  return solid && (() => addSolid(patch, solid, 1));
}

function mapped(patch: Patch, representation: StepRecord, stretch: Transform): Reference {
  const { records } = patch;
  const wrap = (inner: Reference, { x, y, z }: Axes, [across, along, up]: Vec3) => {
    const [first, second, third] = [x, y, z].map((axis) => addDirection(patch, axis));
    const operator = [first!, second!, addPoint(patch, ZERO), across, third!, along, up];
    const item = records.add(
      'IfcMappedItem',
      records.add('IfcRepresentationMap', addAxes(patch, WORLD_AXES), inner),
      records.add('IfcCartesianTransformationOperator3DnonUniform', ...operator),
    );
    return patch.copy(representation, { 2: 'MappedRepresentation', [ITEMS]: [item] });
  };
  // An operator's axes are square, so a shear takes two mappings: a turn, and then a stretch.
  const { turn, axes, factors } = turnAndStretch(stretch);
  const inner = patch.copy(representation);
  return wrap(isShift(turn) ? inner : wrap(inner, turn, [1, 1, 1]), axes, factors);
}
