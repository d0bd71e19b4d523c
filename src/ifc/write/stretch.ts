import { type Axes, pointFromLocal, WORLD_AXES } from '../../geometry/math/axes';
import {
  decomposeLinearMap,
  isTranslation,
  type Transform,
  transformedBox,
} from '../../geometry/math/transform';
import { add, length, roundToNanometre, subtract, type Vec3, ZERO } from '../../geometry/math/vector';
import { asVec3, readVec3 } from '../placement';
import {
  IfcCartesianPoint,
  IfcDoor,
  IfcPolyline,
  IfcPresentationLayerAssignment,
  IfcProduct,
  IfcProductRepresentation,
  IfcRepresentation,
  IfcStyledItem,
} from '../schemas/attribute-indices';
import { type EntityInstance, follow, requireInstance } from '../step/entity-instance';
import { asId, asIds, asList, asNumber, type Reference } from '../step/values';
import { readExtrusion, stretchExtrusion } from './extrusions';
import type { Patch } from './patch';
import { addAxes, addDirection, addPoint, addSolid } from './solids';
import { stretchTopology } from './topology';

/** Adds a representation item that has already been worked out. */
type ItemWriter = () => Reference;

const DOOR_OR_WINDOW = /^IFC(DOOR|WINDOW)(STANDARDCASE)?$/;

/**
 * Stretches, shears or mirrors a product within its own axes. Its representations are replaced, never changed,
 * since others may share them. An extrusion stays one. Anything else is kept whole, and placed by a mapped item.
 * Returns the old representations, which may now be unused.
 */
export function stretchProduct(patch: Patch, productId: number, stretch: Transform): number[] {
  const { Representations } = IfcProductRepresentation;
  const product = requireInstance(patch, productId);
  const shape = follow(patch, product, IfcProduct.Representation);
  if (!shape) return [];
  const oldIds = asIds(shape.values[Representations]);
  const stretched = oldIds.map((id) => stretchRepresentation(patch, id, stretch));
  const isShared = [...patch.referrersOf(shape.id)].some(
    (referrer) => referrer !== productId && patch.typeOf(referrer) !== 'IFCSHAPEASPECT',
  );
  if (isShared) {
    const ownShape = patch.copy(shape, { [Representations]: stretched });
    patch.setAttribute(productId, IfcProduct.Representation, ownShape);
  } else {
    patch.setAttribute(shape.id, Representations, stretched);
  }
  if (DOOR_OR_WINDOW.test(product.type)) {
    // A window has these attributes at the same indices as a door.
    scaleAttribute(patch, product, IfcDoor.OverallHeight, length(stretch.z));
    scaleAttribute(patch, product, IfcDoor.OverallWidth, length(stretch.x));
  }
  return oldIds;
}

function scaleAttribute(patch: Patch, instance: EntityInstance, attribute: number, factor: number): void {
  const size = asNumber(instance.values[attribute]);
  if (size) patch.setAttribute(instance.id, attribute, size * factor);
}

function stretchRepresentation(patch: Patch, id: number, stretch: Transform): Reference {
  const representation = patch.instance(id);
  if (representation?.type === 'IFCTOPOLOGYREPRESENTATION')
    return stretchTopology(patch, representation, stretch);
  if (representation?.type !== 'IFCSHAPEREPRESENTATION') return { ref: id };
  const replacement =
    stretchItems(patch, representation, stretch) ?? stretchByMapping(patch, representation, stretch);
  sharePresentation(patch, id, replacement);
  return replacement;
}

/** Gives a new item or representation the style and the presentation layers of an old one. */
export function sharePresentation(patch: Patch, oldId: number, added: Reference): void {
  for (const id of [...patch.referrersOf(oldId)]) {
    const type = patch.typeOf(id);
    if (type === 'IFCSTYLEDITEM') patch.copy(requireInstance(patch, id), { [IfcStyledItem.Item]: added });
    if (type.startsWith('IFCPRESENTATIONLAYER'))
      patch.append(id, IfcPresentationLayerAssignment.AssignedItems, added);
  }
}

/** Writes every item anew with stretched geometry. If any item cannot be, it writes nothing and returns undefined. */
function stretchItems(
  patch: Patch,
  representation: EntityInstance,
  stretch: Transform,
): Reference | undefined {
  const plans: { oldId: number; write: ItemWriter }[] = [];
  for (const oldId of asIds(representation.values[IfcRepresentation.Items])) {
    const write = planStretchedItem(patch, patch.instance(oldId), stretch);
    if (!write) return undefined;
    plans.push({ oldId, write });
  }
  const written = plans.map(({ oldId, write }) => ({ oldId, added: write() }));
  for (const { oldId, added } of written) sharePresentation(patch, oldId, added);
  return patch.copy(representation, { [IfcRepresentation.Items]: written.map(({ added }) => added) });
}

function planStretchedItem(
  patch: Patch,
  old: EntityInstance | undefined,
  stretch: Transform,
): ItemWriter | undefined {
  const { writer } = patch;
  if (old?.type === 'IFCBOUNDINGBOX') {
    const [cornerPoint, ...dimensions] = old.values;
    const corner = readVec3(patch, cornerPoint) ?? ZERO;
    const { min, max } = transformedBox(stretch, { min: corner, max: add(corner, asVec3(dimensions)) });
    return () => writer.add('IfcBoundingBox', addPoint(patch, min), ...subtract(max, min));
  }
  if (old?.type === 'IFCPOLYLINE') {
    const points = asList(old.values[IfcPolyline.Points]);
    const firstPoint = patch.instance(asId(points[0]));
    const dimensionCount = asList(firstPoint?.values[IfcCartesianPoint.Coordinates]).length;
    const moved = points.map((point) =>
      roundToNanometre(pointFromLocal(stretch, readVec3(patch, point) ?? ZERO)),
    );
    return () => {
      const added = moved.map((point) => writer.add('IfcCartesianPoint', point.slice(0, dimensionCount)));
      return writer.add('IfcPolyline', added);
    };
  }
  const extrusion = old && readExtrusion(patch, old);
  const solid = extrusion && stretchExtrusion(extrusion, stretch);
  if (!solid) return undefined;
  return () => addSolid(patch, solid, 1);
}

function stretchByMapping(patch: Patch, representation: EntityInstance, stretch: Transform): Reference {
  const wrapInMapping = (inner: Reference, axes: Axes, factors: Vec3) =>
    patch.copy(representation, {
      [IfcRepresentation.RepresentationType]: 'MappedRepresentation',
      [IfcRepresentation.Items]: [addMappedItem(patch, inner, axes, factors)],
    });
  // An operator's axes are orthogonal, so a shear takes two mappings: a rotation, and then a scaling.
  const { turn, axes, factors } = decomposeLinearMap(stretch);
  const unchanged = patch.copy(representation);
  const rotated = isTranslation(turn) ? unchanged : wrapInMapping(unchanged, turn, [1, 1, 1]);
  return wrapInMapping(rotated, axes, factors);
}

function addMappedItem(
  patch: Patch,
  representation: Reference,
  axes: Axes,
  [scaleX, scaleY, scaleZ]: Vec3,
): Reference {
  const { writer } = patch;
  const x = addDirection(patch, axes.x);
  const y = addDirection(patch, axes.y);
  const z = addDirection(patch, axes.z);
  const origin = addPoint(patch, ZERO);
  const map = writer.add('IfcRepresentationMap', addAxes(patch, WORLD_AXES), representation);
  const operatorAttributes = [x, y, origin, scaleX, z, scaleY, scaleZ];
  const operator = writer.add('IfcCartesianTransformationOperator3DnonUniform', ...operatorAttributes);
  return writer.add('IfcMappedItem', map, operator);
}
