import * as z from 'zod/mini';
import { axesToLocal, pointFromLocal } from '../../geometry/math/axes';
import { determinant, orthonormalAxes, type Transform } from '../../geometry/math/transform';
import { roundToNanometre } from '../../geometry/math/vector';
import type { Rgba } from '../body';
import { isKindOf } from '../product-classes';
import type { PropertyValue } from '../properties/property-group';
import type { SchemaDictionary } from '../schemas/dictionary';
import { enumeration, integer, type Reference, stepBoolean, type StepValue, typed } from '../step/values';
import { MARKUP_SET, NO_AUTHOR } from '../stored-markups';
import { propertiesIn } from './ifcx-properties';
import { ATTRIBUTES, codeIn, type IfcxMesh, type IfcxProduct } from './ifcx-tree';
import type { TessellatedFileBuilder } from './tessellated-file';
import { readTriangles } from './usd-mesh';

const markupSchema = z.object({
  formatVersion: z.number(),
  record: z.string(),
  created: z.number(),
  author: z.optional(z.string()),
});
type MarkupAttribute = z.infer<typeof markupSchema>;

type NamedValue = readonly [name: string, value: StepValue];

/** IFCX gives a number no measure, so that is guessed from the property's name. */
const MEASURES_BY_NAME: [RegExp, string][] = [
  [/Volume$/, 'IfcVolumeMeasure'],
  [/Area$/, 'IfcAreaMeasure'],
  [/(Length|Width|Height|Depth|Thickness|Perimeter|Elevation)$/, 'IfcLengthMeasure'],
];

/** The names of each relationship's relating attribute and related attribute. */
const RELATIONSHIP_ATTRIBUTES = {
  IfcRelNests: ['RelatingObject', 'RelatedObjects'],
  IfcRelAggregates: ['RelatingObject', 'RelatedObjects'],
  IfcRelContainedInSpatialStructure: ['RelatingStructure', 'RelatedElements'],
  IfcRelAssociatesMaterial: ['RelatingMaterial', 'RelatedObjects'],
  IfcRelDefinesByType: ['RelatingType', 'RelatedObjects'],
  IfcRelDefinesByProperties: ['RelatingPropertyDefinition', 'RelatedObjects'],
} as const;

interface PendingRelationship {
  readonly className: keyof typeof RELATIONSHIP_ATTRIBUTES;
  readonly relating: Reference;
  readonly related: Reference[];
}

function textProperty(attributes: ReadonlyMap<string, unknown>, name: string): string | undefined {
  const value = attributes.get(`bsi::ifc::prop::${name}`);
  return typeof value === 'string' ? value : undefined;
}

export const nameOf = ({ attributes, parentNode }: IfcxProduct): string =>
  textProperty(attributes, 'Name') ?? parentNode?.childName ?? '';

/** Writes the products of an IFCX tree as entity instances. */
export class ProductWriter {
  readonly references = new Map<IfcxProduct, Reference>();
  /** The products that had a damaged mesh. */
  readonly damaged = new Set<IfcxProduct>();
  /** For each mesh, the face set that was written for each transform and colour. It is undefined if damaged. */
  private readonly faceSets = new Map<unknown, Map<string, Reference | undefined>>();
  private readonly typeObjects = new Map<string, Reference>();
  private readonly relationships = new Map<string, PendingRelationship>();

  constructor(
    private readonly file: TessellatedFileBuilder,
    private readonly dictionary: SchemaDictionary,
  ) {}

  /** A parent must be added before its children. */
  add(product: IfcxProduct): void {
    const { file } = this;
    const { attributes } = product;
    const entityClass = this.dictionary.classNamed(product.className);
    const className = entityClass?.lineage.includes('IfcProduct')
      ? entityClass.name
      : 'IfcBuildingElementProxy';
    const markup = markupSchema.safeParse(attributes.get(ATTRIBUTES.markup)).data;
    const reference = file.add(className, {
      GlobalId: product.globalId,
      Name: nameOf(product),
      OwnerHistory: markup && this.addOwnerHistory(markup),
      Description: textProperty(attributes, 'Description'),
      LongName: textProperty(attributes, 'LongName'),
      ObjectPlacement: file.addPlacement(orthonormalAxes(product.world)),
      Representation: file.addShape(product.meshes.flatMap((mesh) => this.faceSetFor(product, mesh) ?? [])),
    });
    this.references.set(product, reference);

    this.relateToParent(product, className, reference);
    const material = codeIn(attributes.get(ATTRIBUTES.material));
    if (material !== undefined)
      this.relate('IfcRelAssociatesMaterial', file.share('IfcMaterial', { Name: material }), reference);
    this.relate('IfcRelDefinesByType', this.typeObjectFor(product, className), reference);
    for (const [name, properties] of propertySetsOf(product, markup)) {
      this.relate('IfcRelDefinesByProperties', this.addPropertySet(name, properties), reference);
    }
  }

  /** Call this once, after the last product. */
  writeRelationships(): void {
    for (const { className, relating, related } of this.relationships.values()) {
      const [relatingAttribute, relatedAttribute] = RELATIONSHIP_ATTRIBUTES[className];
      this.file.addRooted(className, { [relatingAttribute]: relating, [relatedAttribute]: related });
    }
  }

  private relateToParent({ parent }: IfcxProduct, className: string, reference: Reference): void {
    let spatialAncestor = parent;
    while (spatialAncestor && !isKindOf(spatialAncestor.className, 'IfcSpatialElement')) {
      spatialAncestor = spatialAncestor.parent;
    }
    const whole = parent && this.references.get(parent);
    const container = spatialAncestor && this.references.get(spatialAncestor);
    const isDoorOrWindow = isKindOf(className, 'IfcDoor') || isKindOf(className, 'IfcWindow');
    const fillsWall = isDoorOrWindow && isKindOf(parent?.className ?? '', 'IfcWall');
    // A window goes along with its wall, but is no part of it.
    if (fillsWall) this.relate('IfcRelNests', whole, reference);
    const isPart = whole !== undefined && whole !== container && !fillsWall;
    if (isPart || isKindOf(className, 'IfcSpatialElement')) {
      this.relate('IfcRelAggregates', whole ?? this.file.project, reference);
    } else {
      this.relate('IfcRelContainedInSpatialStructure', container, reference);
    }
  }

  /** All the products that are related to one instance in one way share one relationship. */
  private relate(
    className: PendingRelationship['className'],
    relating: Reference | undefined,
    product: Reference,
  ): void {
    if (!relating) return;
    const key = `${className} ${relating.ref}`;
    const existing = this.relationships.get(key);
    if (existing) existing.related.push(product);
    else this.relationships.set(key, { className, relating, related: [product] });
  }

  private addPropertySet(name: string, properties: readonly NamedValue[]): Reference {
    const members = properties.map(([Name, NominalValue]) =>
      this.file.add('IfcPropertySingleValue', { Name, NominalValue }),
    );
    return this.file.addRooted('IfcPropertySet', { Name: name, HasProperties: members });
  }

  private typeObjectFor({ type }: IfcxProduct, className: string): Reference | undefined {
    const typeClass = `${className}Type`;
    if (!type || !this.dictionary.classNamed(typeClass)) return undefined;
    const key = `${typeClass} ${type.path}`;
    const existing = this.typeObjects.get(key);
    if (existing) return existing;
    const notDefined = enumeration('NOTDEFINED');
    const added = this.file.addRooted(typeClass, {
      Name: textProperty(type.attributes, 'TypeName') ?? textProperty(type.attributes, 'Name') ?? className,
      PredefinedType: notDefined,
      PartitioningType: notDefined,
      OperationType: notDefined,
      AssemblyPlace: notDefined,
    });
    this.typeObjects.set(key, added);
    return added;
  }

  /** A mesh that is placed alike in many products is written once. */
  private faceSetFor(product: IfcxProduct, { mesh, world, color }: IfcxMesh): Reference | undefined {
    const local = axesToLocal(orthonormalAxes(product.world), world);
    const key = [Object.values(local).map(roundToNanometre), color].join();
    const variants = this.faceSets.get(mesh) ?? new Map<string, Reference | undefined>();
    this.faceSets.set(mesh, variants);
    if (!variants.has(key)) variants.set(key, this.addFaceSet(mesh, local, color));
    const faceSet = variants.get(key);
    if (!faceSet) this.damaged.add(product);
    return faceSet;
  }

  /** A placement cannot stretch or mirror, so the transform goes into the points. */
  private addFaceSet(mesh: unknown, transform: Transform, color: Rgba | undefined): Reference | undefined {
    const triangles = readTriangles(mesh);
    if (!triangles) return undefined;
    const { points, indices } = triangles;
    if (determinant(transform) < 0) indices.reverse();
    const transformed = points.map((point) => pointFromLocal(transform, point));
    return this.file.addFaceSet(transformed, indices, color);
  }

  private addOwnerHistory({ created, author = NO_AUTHOR }: MarkupAttribute): Reference {
    const { file } = this;
    const organisation = file.share('IfcOrganization', { Name: 'Sitewalk' });
    const person = file.share('IfcPerson', { FamilyName: author });
    const user = file.share('IfcPersonAndOrganization', { ThePerson: person, TheOrganization: organisation });
    const application = file.share('IfcApplication', {
      ApplicationDeveloper: organisation,
      Version: '1',
      ApplicationFullName: 'Sitewalk',
      ApplicationIdentifier: 'Sitewalk',
    });
    return file.share('IfcOwnerHistory', {
      OwningUser: user,
      OwningApplication: application,
      CreationDate: integer(created / 1000),
    });
  }
}

function propertySetsOf(
  { attributes }: IfcxProduct,
  markup: MarkupAttribute | undefined,
): Map<string, NamedValue[]> {
  const sets = new Map<string, NamedValue[]>();
  for (const [set, properties] of propertiesIn(attributes)) {
    sets.set(
      set,
      properties.map(([name, value]) => [name, toNominalValue(name, value)]),
    );
  }
  if (markup) {
    sets.set(MARKUP_SET, [
      ['FormatVersion', typed('IfcInteger', integer(markup.formatVersion))],
      ['Record', typed('IfcText', markup.record)],
    ]);
  }
  return sets;
}

function toNominalValue(name: string, value: PropertyValue): StepValue {
  if (typeof value === 'boolean') return typed('IfcBoolean', stepBoolean(value));
  if (typeof value === 'string') return typed('IfcText', value);
  const [, measure = 'IfcReal'] = MEASURES_BY_NAME.find(([pattern]) => pattern.test(name)) ?? [];
  return typed(measure, value);
}
