import type { Axes } from '../geometry/math/axes';
import { scale, type Vec3, ZERO } from '../geometry/math/vector';
import { type DrawingFacts, readDrawingFacts } from './drawing-facts';
import { readMapAxes } from './georeference';
import { worldAxes } from './placement';
import { isKindOf, productClass, roleOf } from './product-classes';
import type { IfcSource, Origin, Schema } from './source/parse-ifc-source';
import type { StepFile, StepRecord } from './step/step-file';
import { asId, asIds, asNumber, asText } from './step/values';
import { readStoredMarkups, type StoredMarkup } from './stored-markups';
import { metresPerUnit } from './units';

export interface Product {
  readonly expressId: number;
  /** The GlobalId. Where that is missing, or an earlier record has it too, `#` and the record's number follow. */
  readonly id: string;
  readonly globalId: string;
  readonly className: string;
  readonly name: string;
  readonly longName: string;
  /** The whole, storey or room that it sits under in the tree. */
  readonly parent: number | undefined;
  /** What goes along when it moves: its openings, what fills them, its parts and its ports. */
  readonly carries: readonly number[];
  /** The record of its type, such as a make of door. */
  readonly typeId: number | undefined;
  /** Whether the file gives it any representation, and whether one of them is solid or a surface. */
  readonly hasShape: boolean;
  readonly hasBody: boolean;
  /** Of a storey: the project height of its floor, in metres. */
  readonly elevation?: number;
}

/** What a file holds, apart from geometry and properties. */
export interface Outline {
  readonly schema: Schema;
  /** Set where the file was not STEP. */
  readonly format?: Origin['format'] | undefined;
  readonly products: readonly Product[];
  /** Where the project's origin lies on the map, if the file says. */
  readonly mapAxes: Axes | undefined;
  /** Roughly where the model stands, in metres. */
  readonly location: Vec3;
  readonly metresPerUnit: number;
  readonly projectId: string;
  readonly markups: readonly StoredMarkup[];
  readonly drawingFacts: DrawingFacts;
  readonly warnings: readonly string[];
}

/** A relationship's type, with the positions of its one side and its many side. */
export type Link = readonly [type: string, one: number, many: number];

// Later links win: a part sits under its whole even if a storey contains it too.
const PARENT_LINKS: Link[] = [
  ['IfcRelContainedInSpatialStructure', 5, 4],
  ['IfcRelAggregates', 4, 5],
];
export const CARRY_LINKS: Link[] = [
  ['IfcRelVoidsElement', 4, 5],
  ['IfcRelFillsElement', 4, 5],
  ['IfcRelProjectsElement', 4, 5],
  ['IfcRelAdheresToElement', 4, 5],
  ['IfcRelAggregates', 4, 5],
  ['IfcRelNests', 4, 5],
  ['IfcRelConnectsPortToElement', 5, 4],
];

function* productRecords(step: StepFile): Generator<StepRecord> {
  for (const type of step.typeNames) if (productClass(type)) yield* step.recordsOfType(type);
}

export function readOutline({ step, schema, origin }: IfcSource): Outline {
  const records = [...productRecords(step)].sort((a, b) => a.id - b.id);
  const parents = new Map<number, number>();
  const carried = new Map<number, number[]>();
  for (const [one, many] of linked(step, PARENT_LINKS)) for (const child of many) parents.set(child, one);
  for (const [one, many] of linked(step, CARRY_LINKS))
    carried.set(one, [...(carried.get(one) ?? []), ...many]);
  breakCycles(parents);
  const types = new Map<number, number>();
  for (const [type, many] of linked(step, [['IfcRelDefinesByType', 5, 4]]))
    for (const product of many) types.set(product, type);

  const unit = metresPerUnit(step);
  const heights = storeyHeights(step);
  const taken = new Set<string>();
  const products = records.map((record): Product => {
    const className = productClass(record.type)!;
    const globalId = asText(record.values[0]);
    const isUnique = globalId !== '' && !taken.has(globalId);
    taken.add(globalId);
    const isDrawn = roleOf(className) !== 'virtual';
    const isSpatial = isKindOf(className, 'IfcSpatialElement');
    return {
      expressId: record.id,
      id: isUnique ? globalId : `${globalId}#${record.id}`,
      globalId,
      className,
      name: asText(record.values[2]),
      longName: isSpatial ? asText(record.values[7]) : '',
      parent: parents.get(record.id),
      // Moving a site's terrain must leave its buildings where they are.
      carries: isSpatial ? [] : (carried.get(record.id) ?? []),
      typeId: types.get(record.id),
      hasBody: isDrawn && hasBody(step, record),
      hasShape: isDrawn && asId(record.values[6]) !== undefined,
      ...(className === 'IfcBuildingStorey' && { elevation: heights.get(record.id)! * unit }),
    };
  });

  const typical =
    records[products.findIndex(({ className, hasBody }) => hasBody && isKindOf(className, 'IfcElement'))];
  const unnamed = products.filter((product) => product.id !== product.globalId).length;
  const { markups, warnings } = readStoredMarkups(step);
  if (unnamed > 0)
    warnings.push(`Missing or repeated GlobalIds: ${unnamed}. Record numbers tell them apart.`);
  return {
    schema,
    format: origin?.format,
    products,
    mapAxes: readMapAxes(step),
    location: scale(worldAxes(step, asId(typical?.values[5]))?.origin ?? ZERO, unit),
    metresPerUnit: unit,
    projectId: asText(step.record(step.idsOfType('IfcProject')[0])?.values[0]),
    markups,
    drawingFacts: readDrawingFacts(step, products),
    warnings: [...(origin?.warnings ?? []), ...warnings],
  };
}

function* linked(step: StepFile, links: Link[]): Generator<[number, number[]]> {
  for (const [type, one, many] of links) {
    for (const { values } of step.recordsOfType(type)) {
      const owner = asId(values[one]);
      if (owner !== undefined) yield [owner, asIds(values[many])];
    }
  }
}

function breakCycles(parents: Map<number, number>): void {
  const walkOf = new Map<number, number>();
  for (const start of parents.keys()) {
    let id: number | undefined = start;
    for (; id !== undefined && !walkOf.has(id); id = parents.get(id)) walkOf.set(id, start);
    if (id !== undefined && walkOf.get(id) === start) parents.delete(id);
  }
}

const BODY_IDENTIFIERS = /^(body|body-fallback|facetation|)$/i;
const NOT_SOLID = /curve|point|annotation|box|^geometricset$/i;

function hasBody(step: StepFile, product: StepRecord): boolean {
  const shape = step.record(asId(product.values[6]));
  // A representation that is not in the file may have been a body, and must not go missing in silence.
  if (!shape) return asId(product.values[6]) !== undefined;
  return asIds(shape.values[2]).some((id) => {
    const { type, values = [] } = step.record(id) ?? {};
    if (!type) return true;
    // An analysis model's members have no other representation.
    if (type === 'IFCTOPOLOGYREPRESENTATION') return product.type.includes('MEMBER');
    if (type !== 'IFCSHAPEREPRESENTATION' || !BODY_IDENTIFIERS.test(asText(values[1]))) return false;
    const [firstItem] = asIds(values[3]);
    const map = /^mapped/i.test(asText(values[2]))
      ? step.record(asId(step.record(firstItem)?.values[0]))
      : undefined;
    const kind = step.record(asId(map?.values[1]))?.values[2] ?? values[2];
    return firstItem !== undefined && !NOT_SOLID.test(asText(kind));
  });
}

/**
 * The Elevation attribute counts from the building's own zero, so the placement comes first.
 * Some tools leave every storey's placement at that zero, and then only the attribute tells them apart.
 */
function storeyHeights(step: StepFile): Map<number, number> {
  const heightOf = (placement: number | undefined) => worldAxes(step, placement)?.origin[2] ?? 0;
  const storeys = [...step.recordsOfType('IfcBuildingStorey')].map(({ id, values }) => ({
    id,
    height: heightOf(asId(values[5])),
    buildingHeight: heightOf(asId(step.record(asId(values[5]))?.values[0])),
    elevation: asNumber(values[9]) ?? 0,
  }));
  const placementsSayNothing = storeys.every(({ height, buildingHeight }) => height === buildingHeight);
  return new Map(
    storeys.map(({ id, height, elevation }) => [id, placementsSayNothing ? height + elevation : height]),
  );
}
