import { type GridAxisCurve, readGridAxes } from './grid-axes';
import type { Product } from './product';
import { isKindOf } from './product-classes';
import {
  IfcBuilding,
  IfcMaterial,
  IfcPostalAddress,
  IfcProject,
  IfcRelAssociatesMaterial,
  IfcRoot,
  IfcSpatialElement,
} from './schemas/attribute-indices';
import { type EntityInstance, follow, requireInstance } from './step/entity-instance';
import type { StepFile } from './step/step-file';
import { asEnumeration, asId, asIds, asList, asText } from './step/values';

/** What a drawing needs of a file besides its geometry. It is stored as JSON, and keyed by express id. */
export interface DrawingFacts {
  /** The material of each element that can be joined in a drawing. Equal materials have the same number. */
  readonly materials: Readonly<Record<number, number | undefined>>;
  /** The OperationType of each door, such as SINGLE_SWING_LEFT. */
  readonly doorOperations: Readonly<Record<number, string | undefined>>;
  readonly gridLines: readonly GridAxisCurve[];
  readonly project: string;
  readonly building: string;
  readonly address: string;
}

/** Touching elements of one of these classes and one material are drawn as one. */
export const JOINABLE_CLASSES = ['IfcWall', 'IfcSlab', 'IfcFooting'];

const OPERATION_TYPE_INDEX: Record<string, number | undefined> = {
  IFCDOORSTYLE: 8,
  IFCDOORTYPE: 10,
  IFCDOOR: 11,
  IFCDOORSTANDARDCASE: 11,
};
/** A usage leads to a set, the set to layers, and a layer to a material. */
const DEEPEST_MATERIAL = 3;

export function readDrawingFacts(step: StepFile, products: readonly Product[]): DrawingFacts {
  const productsOfClass = (...ancestors: string[]) =>
    products.filter(({ className }) => ancestors.some((ancestor) => isKindOf(className, ancestor)));
  const project = step.firstOfType('IfcProject');
  const building = step.firstOfType('IfcBuilding');
  return {
    materials: numberMaterials(step, productsOfClass(...JOINABLE_CLASSES, 'IfcBuildingElementPart')),
    doorOperations: readDoorOperations(step, productsOfClass('IfcDoor')),
    gridLines: readGridAxes(step),
    project: asText(project?.values[IfcProject.LongName]) || asText(project?.values[IfcRoot.Name]),
    building: asText(building?.values[IfcSpatialElement.LongName]) || asText(building?.values[IfcRoot.Name]),
    address: formatAddress(follow(step, building, IfcBuilding.BuildingAddress)),
  };
}

function formatAddress(address: EntityInstance | undefined): string {
  if (!address) return '';
  const { values } = address;
  const lines = asList(values[IfcPostalAddress.AddressLines]);
  return [...lines, values[IfcPostalAddress.PostalCode], values[IfcPostalAddress.Town]]
    .map(asText)
    .filter((part) => part.trim())
    .join(', ');
}

function readDoorOperations(step: StepFile, doors: readonly Product[]): DrawingFacts['doorOperations'] {
  const operationOf = (id: number | undefined) => {
    const index = OPERATION_TYPE_INDEX[step.typeOf(id ?? 0)];
    return index ? asEnumeration(step.instance(id)?.values[index]).replace('NOTDEFINED', '') : '';
  };
  const operations: Record<number, string> = {};
  for (const { expressId, typeId } of doors) {
    const operation = operationOf(expressId) || operationOf(typeId);
    if (operation) operations[expressId] = operation;
  }
  return operations;
}

function numberMaterials(step: StepFile, products: readonly Product[]): DrawingFacts['materials'] {
  if (products.length === 0) return {};
  const definitionOf = new Map<number | undefined, number | undefined>();
  for (const { values } of step.instancesOfType('IfcRelAssociatesMaterial')) {
    const definition = asId(values[IfcRelAssociatesMaterial.RelatingMaterial]);
    for (const id of asIds(values[IfcRelAssociatesMaterial.RelatedObjects])) definitionOf.set(id, definition);
  }
  const materials: Record<number, number> = {};
  const numberByName = new Map<string, number>();
  const nameCache = new Map<number, string>();
  for (const { expressId, typeId } of products) {
    const name = materialName(step, definitionOf.get(expressId) ?? definitionOf.get(typeId), nameCache);
    if (!name) continue;
    const number = numberByName.get(name) ?? numberByName.size + 1;
    numberByName.set(name, number);
    materials[expressId] = number;
  }
  return materials;
}

/**
 * Joins the names of all the layers or constituents of a material definition.
 * Many walls share one set of layers, so each instance is read once.
 */
function materialName(step: StepFile, id: number | undefined, cache: Map<number, string>, depth = 0): string {
  if (id === undefined || depth > DEEPEST_MATERIAL || !step.typeOf(id).startsWith('IFCMATERIAL')) return '';
  const cached = cache.get(id);
  if (cached !== undefined) return cached;
  const { type, values } = requireInstance(step, id);
  const name =
    type === 'IFCMATERIAL'
      ? asText(values[IfcMaterial.Name])
      : values
          .flatMap(asIds)
          .map((member) => materialName(step, member, cache, depth + 1))
          .filter(Boolean)
          .join('/');
  cache.set(id, name);
  return name;
}
