import { pointOutOf } from '../geometry/math/axes';
import { addScaled, scale, type Vec3 } from '../geometry/math/vector';
import type { Product } from './outline';
import { readAxes, readTriple, worldAxes } from './placement';
import { isKindOf } from './product-classes';
import type { StepFile, StepRecord } from './step/step-file';
import { asId, asIds, asItem, asList, asNumber, asText, valueOf } from './step/values';
import { metresPerUnit } from './units';

/** What a drawing needs of a file besides its geometry. It is stored as JSON, and keyed by record number. */
export interface DrawingFacts {
  /** Of what can join in a drawing. Equal materials have the same number. */
  readonly materials: Readonly<Record<number, number | undefined>>;
  /** Such as SINGLE_SWING_LEFT. */
  readonly doorOperations: Readonly<Record<number, string | undefined>>;
  /** In the model's own coordinates, in metres. */
  readonly gridLines: readonly { readonly tag: string; readonly points: readonly Vec3[] }[];
  readonly project: string;
  readonly building: string;
  readonly address: string;
}

const RELATED = 4;
const RELATING = 5;
const OPERATION_AT: Record<string, number | undefined> = {
  IFCDOORSTYLE: 8,
  IFCDOORTYPE: 10,
  IFCDOOR: 11,
  IFCDOORSTANDARDCASE: 11,
};

/** Touching elements of one of these classes and one material are drawn as one. */
export const JOINING = ['IfcWall', 'IfcSlab', 'IfcFooting'];

export function readDrawingFacts(step: StepFile, products: readonly Product[]): DrawingFacts {
  const ofKinds = (...kinds: string[]) =>
    products.filter(({ className }) => kinds.some((kind) => isKindOf(className, kind)));
  const doorOperations: Record<number, string> = {};
  const operationOf = (id: number | undefined) => {
    const at = OPERATION_AT[step.typeOf(id ?? 0)];
    return at ? asItem(step.record(id)?.values[at]).replace('NOTDEFINED', '') : '';
  };
  for (const { expressId, typeId } of ofKinds('IfcDoor')) {
    const operation = operationOf(expressId) || operationOf(typeId);
    if (operation) doorOperations[expressId] = operation;
  }
  const [project, building] = ['IfcProject', 'IfcBuilding'].map(
    (type) => step.record(step.idsOfType(type)[0])?.values ?? [],
  );
  const address = step.record(asId(building![11]))?.values ?? [];
  return {
    materials: materialsOf(step, ofKinds(...JOINING, 'IfcBuildingElementPart')),
    doorOperations,
    gridLines: gridLinesIn(step),
    project: asText(project![5]) || asText(project![2]),
    building: asText(building![7]) || asText(building![2]),
    address: [...asList(address[4]), address[8], address[6]]
      .map(asText)
      .filter((part) => part.trim())
      .join(', '),
  };
}

function materialsOf(step: StepFile, products: readonly Product[]): DrawingFacts['materials'] {
  const given = new Map<number | undefined, number | undefined>();
  if (products.length > 0)
    for (const { values } of step.recordsOfType('IfcRelAssociatesMaterial'))
      for (const id of asIds(values[RELATED])) given.set(id, asId(values[RELATING]));
  const materials: Record<number, number> = {};
  const numbers = new Map<string, number>();
  const known = new Map<number, string>();
  for (const { expressId, typeId } of products) {
    const name = materialName(step, given.get(expressId) ?? given.get(typeId), known);
    if (name) materials[expressId] = numbers.get(name) ?? numbers.set(name, numbers.size + 1).size;
  }
  return materials;
}

/** The names of all its layers or constituents. Many walls share one set of layers, so each record is read once. */
function materialName(step: StepFile, id: number | undefined, known: Map<number, string>, depth = 0): string {
  if (id === undefined || depth > 3 || !step.typeOf(id).startsWith('IFCMATERIAL')) return '';
  if (known.has(id)) return known.get(id)!;
  const { type, values } = step.record(id)!;
  const name =
    type === 'IFCMATERIAL'
      ? asText(values[0])
      : values
          .flatMap(asIds)
          .map((member) => materialName(step, member, known, depth + 1))
          .filter(Boolean)
          .join('/');
  known.set(id, name);
  return name;
}

function gridLinesIn(step: StepFile): DrawingFacts['gridLines'] {
  const unit = metresPerUnit(step);
  return [...step.recordsOfType('IfcGrid')].flatMap(({ values }) => {
    const axes = worldAxes(step, asId(values[5]));
    return values
      .slice(7, 10)
      .flatMap(asIds)
      .flatMap((id) => {
        const [tag, curve] = step.record(id)?.values ?? [];
        const points = pointsOn(step, step.record(asId(curve)));
        return axes && points.length > 1
          ? { tag: asText(tag), points: points.map((point) => scale(pointOutOf(axes, point), unit)) }
          : [];
      });
  });
}

function pointsOn(step: StepFile, curve: StepRecord | undefined): Vec3[] {
  const [first, ...rest] = curve?.values ?? [];
  const listed = (points: (Vec3 | undefined)[]) => points.filter((point) => point !== undefined);
  if (curve?.type === 'IFCPOLYLINE') return listed(asList(first).map((point) => readTriple(step, point)));
  const base = step.record(asId(first));
  if (curve?.type === 'IFCINDEXEDPOLYCURVE')
    return asList(base?.values[0])
      .map((point) => asList(point).map(asNumber))
      .map(([x = 0, y = 0, z = 0]) => [x, y, z]);
  if (curve?.type !== 'IFCTRIMMEDCURVE' || !base) return [];
  const trims = rest.slice(0, 2).map(asList);
  const given = listed(trims.map((trim) => readTriple(step, trim.find(asId))));
  const parameters = trims.map(
    (trim) => trim.map((value) => asNumber(valueOf(value))).find((value) => value !== undefined) ?? 0,
  );
  if (base.type === 'IFCLINE') {
    const origin = readTriple(step, base.values[0]);
    const [direction, magnitude] = step.record(asId(base.values[1]))?.values ?? [];
    const along = readTriple(step, direction);
    return given.length === 2 || !origin || !along
      ? given
      : parameters.map((reach) => addScaled(origin, along, reach * (asNumber(magnitude) ?? 1)));
  }
  if (base.type !== 'IFCCIRCLE') return [];
  const axes = readAxes(step, step.record(asId(base.values[0])));
  const radius = asNumber(base.values[1]) ?? 0;
  // An angle beyond a full turn in radians can only be in degrees.
  const perUnit = parameters.some((value) => Math.abs(value) > 6.3) ? Math.PI / 180 : 1;
  const angleOf = (point: Vec3) =>
    Math.atan2(point[1] - axes.origin[1], point[0] - axes.origin[0]) - Math.atan2(axes.x[1], axes.x[0]);
  const ends = given.length === 2 ? given.map(angleOf) : parameters.map((value) => value * perUnit);
  const [from, to] = (asItem(rest[2]) === 'F' ? ends.reverse() : ends) as [number, number];
  const sweep = (((to - from) % (2 * Math.PI)) + 2 * Math.PI) % (2 * Math.PI) || 2 * Math.PI;
  return Array.from({ length: 49 }, (_, i) => from + (sweep * i) / 48).map((angle) =>
    pointOutOf(axes, [radius * Math.cos(angle), radius * Math.sin(angle), 0]),
  );
}
