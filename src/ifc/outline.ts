import type { Axes } from '../geometry/math/axes';
import { scale, type Vec3, ZERO } from '../geometry/math/vector';
import { type DrawingFacts, readDrawingFacts } from './drawing-facts';
import { readMapAxes } from './georeference';
import { worldAxes } from './placement';
import type { Product } from './product';
import { isKindOf, productClass, roleOf } from './product-classes';
import {
  IfcBuildingStorey,
  IfcLocalPlacement,
  IfcMappedItem,
  IfcProduct,
  IfcProductRepresentation,
  IfcRepresentation,
  IfcRepresentationMap,
  IfcRoot,
  IfcSpatialElement,
} from './schemas/attribute-indices';
import {
  CARRYING_RELATIONSHIPS,
  PARENT_RELATIONSHIPS,
  type RelationshipClass,
  TYPE_RELATIONSHIP,
} from './schemas/relationships';
import type { IfcSchema } from './schemas/schema';
import type { IfcSource, SourceConversion } from './source/ifc-source';
import { type EntityInstance, follow } from './step/entity-instance';
import type { StepFile } from './step/step-file';
import { asId, asIds, asNumber, asText } from './step/values';
import { readStoredMarkups, type StoredMarkup } from './stored-markups';
import { metresPerUnit } from './units';

/** What a file holds, apart from geometry and properties. */
export interface Outline {
  readonly schema: IfcSchema;
  /** The original format of a file that was converted to STEP. */
  readonly format?: SourceConversion['format'] | undefined;
  readonly products: readonly Product[];
  /** Where the project's origin lies on the map, if the file has a georeference. */
  readonly mapAxes: Axes | undefined;
  /** Roughly where the model stands, in metres. */
  readonly location: Vec3;
  readonly metresPerUnit: number;
  readonly projectId: string;
  readonly markups: readonly StoredMarkup[];
  readonly drawingFacts: DrawingFacts;
  readonly warnings: readonly string[];
}

const BODY_IDENTIFIERS = /^(body|body-fallback|facetation|)$/i;
const NON_BODY_TYPES = /curve|point|annotation|box|^geometricset$/i;

export function readOutline({ step, schema, conversion }: IfcSource): Outline {
  const unit = metresPerUnit(step);
  const products = readProducts(step, unit);
  const { markups, warnings } = readStoredMarkups(step);
  const badIdCount = products.filter((product) => product.id !== product.globalId).length;
  if (badIdCount > 0)
    warnings.push(`Missing or repeated GlobalIds: ${badIdCount}. Record numbers tell them apart.`);
  return {
    schema,
    format: conversion?.format,
    products,
    mapAxes: readMapAxes(step),
    location: scale(originOfFirstElement(step, products), unit),
    metresPerUnit: unit,
    projectId: asText(step.firstOfType('IfcProject')?.values[IfcRoot.GlobalId]),
    markups,
    drawingFacts: readDrawingFacts(step, products),
    warnings: [...(conversion?.warnings ?? []), ...warnings],
  };
}

function* productInstances(step: StepFile): Generator<{ instance: EntityInstance; className: string }> {
  for (const type of step.typeNames) {
    const className = productClass(type);
    if (!className) continue;
    for (const instance of step.instancesOfType(type)) yield { instance, className };
  }
}

function readProducts(step: StepFile, unit: number): Product[] {
  const instances = [...productInstances(step)].sort((a, b) => a.instance.id - b.instance.id);
  const parents = ownerByMember(step, PARENT_RELATIONSHIPS);
  breakCycles(parents);
  const carried = membersByOwner(step, CARRYING_RELATIONSHIPS);
  const types = ownerByMember(step, [TYPE_RELATIONSHIP]);
  const heights = storeyHeights(step);
  const seenGlobalIds = new Set<string>();
  return instances.map(({ instance, className }): Product => {
    const { id: expressId, values } = instance;
    const globalId = asText(values[IfcRoot.GlobalId]);
    const isUnique = globalId !== '' && !seenGlobalIds.has(globalId);
    seenGlobalIds.add(globalId);
    const isDrawn = roleOf(className) !== 'virtual';
    const isSpatial = isKindOf(className, 'IfcSpatialElement');
    const storeyHeight = heights.get(expressId);
    return {
      expressId,
      id: isUnique ? globalId : `${globalId}#${expressId}`,
      globalId,
      className,
      name: asText(values[IfcRoot.Name]),
      longName: isSpatial ? asText(values[IfcSpatialElement.LongName]) : '',
      parent: parents.get(expressId),
      // Moving a site's terrain must leave its buildings where they are.
      carries: isSpatial ? [] : (carried.get(expressId) ?? []),
      typeId: types.get(expressId),
      hasBody: isDrawn && hasBodyRepresentation(step, instance),
      hasShape: isDrawn && asId(values[IfcProduct.Representation]) !== undefined,
      ...(storeyHeight !== undefined && { elevation: storeyHeight * unit }),
    };
  });
}

/** In the file's units. */
function originOfFirstElement(step: StepFile, products: readonly Product[]): Vec3 {
  const element = products.find(({ className, hasBody }) => hasBody && isKindOf(className, 'IfcElement'));
  const placementId = asId(step.instance(element?.expressId)?.values[IfcProduct.ObjectPlacement]);
  return worldAxes(step, placementId)?.origin ?? ZERO;
}

function* readRelationships(
  step: StepFile,
  classes: readonly RelationshipClass[],
): Generator<{ owner: number; members: number[] }> {
  for (const relationship of classes) {
    for (const { values } of step.instancesOfType(relationship.className)) {
      const owner = asId(values[relationship.owner]);
      if (owner !== undefined) yield { owner, members: asIds(values[relationship.members]) };
    }
  }
}

function ownerByMember(step: StepFile, classes: readonly RelationshipClass[]): Map<number, number> {
  const owners = new Map<number, number>();
  for (const { owner, members } of readRelationships(step, classes)) {
    for (const member of members) owners.set(member, owner);
  }
  return owners;
}

function membersByOwner(step: StepFile, classes: readonly RelationshipClass[]): Map<number, number[]> {
  const lists = new Map<number, number[]>();
  for (const { owner, members } of readRelationships(step, classes)) {
    lists.set(owner, [...(lists.get(owner) ?? []), ...members]);
  }
  return lists;
}

/** Walks up from each product. A walk that meets its own trail has found a cycle, and cuts it there. */
function breakCycles(parents: Map<number, number>): void {
  const reachedFrom = new Map<number, number>();
  for (const start of parents.keys()) {
    let id: number | undefined = start;
    while (id !== undefined && !reachedFrom.has(id)) {
      reachedFrom.set(id, start);
      id = parents.get(id);
    }
    if (id !== undefined && reachedFrom.get(id) === start) parents.delete(id);
  }
}

/** A representation that is not in the file counts, since it may have been a body, and must not go missing in silence. */
function hasBodyRepresentation(step: StepFile, product: EntityInstance): boolean {
  const shapeId = asId(product.values[IfcProduct.Representation]);
  const shape = step.instance(shapeId);
  if (!shape) return shapeId !== undefined;
  return asIds(shape.values[IfcProductRepresentation.Representations]).some((id) => {
    const representation = step.instance(id);
    if (!representation?.type) return true;
    // An analysis model's members have no other representation.
    if (representation.type === 'IFCTOPOLOGYREPRESENTATION') return product.type.includes('MEMBER');
    return representation.type === 'IFCSHAPEREPRESENTATION' && isBody(step, representation);
  });
}

function isBody(step: StepFile, { values }: EntityInstance): boolean {
  if (!BODY_IDENTIFIERS.test(asText(values[IfcRepresentation.RepresentationIdentifier]))) return false;
  const [firstItem] = asIds(values[IfcRepresentation.Items]);
  if (firstItem === undefined) return false;
  const ownType = values[IfcRepresentation.RepresentationType];
  const mappedItem = /^mapped/i.test(asText(ownType)) ? step.instance(firstItem) : undefined;
  const map = follow(step, mappedItem, IfcMappedItem.MappingSource);
  const mapped = follow(step, map, IfcRepresentationMap.MappedRepresentation);
  const type = mapped?.values[IfcRepresentation.RepresentationType] ?? ownType;
  return !NON_BODY_TYPES.test(asText(type));
}

/**
 * The Elevation attribute counts from the building's own zero, so the placement comes first.
 * Some tools leave every storey's placement at that zero, and then only the attribute tells them apart.
 */
function storeyHeights(step: StepFile): Map<number, number> {
  const heightOf = (placementId: number | undefined) => worldAxes(step, placementId)?.origin[2] ?? 0;
  const storeys = [...step.instancesOfType('IfcBuildingStorey')].map(({ id, values }) => {
    const placementId = asId(values[IfcProduct.ObjectPlacement]);
    const parentPlacementId = asId(step.instance(placementId)?.values[IfcLocalPlacement.PlacementRelTo]);
    return {
      id,
      height: heightOf(placementId),
      buildingHeight: heightOf(parentPlacementId),
      elevation: asNumber(values[IfcBuildingStorey.Elevation]) ?? 0,
    };
  });
  const areAllAtZero = storeys.every(({ height, buildingHeight }) => height === buildingHeight);
  return new Map(
    storeys.map(({ id, height, elevation }) => [id, areAllAtZero ? height + elevation : height]),
  );
}
