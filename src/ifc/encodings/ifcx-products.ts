import * as z from 'zod/mini';
import { axesInto, pointOutOf } from '../../geometry/math/axes';
import { determinant, squared } from '../../geometry/math/transform';
import { tidy, type Vec3 } from '../../geometry/math/vector';
import { isKindOf } from '../product-classes';
import type { Dictionary } from '../schemas/dictionary';
import { integer, item, type Reference, type StepValue, typed } from '../step/values';
import { MARKUP_SET, NO_AUTHOR } from '../stored-markups';
import { propertiesIn } from './ifcx-properties';
import { ATTRIBUTES, codeIn, type IfcxPart, type IfcxProduct } from './ifcx-tree';
import type { MeshFile } from './mesh-file';
import { isObject } from './translate';

const markup = z.object({
  formatVersion: z.number(),
  record: z.string(),
  created: z.number(),
  author: z.optional(z.string()),
});
const MEASURES: [RegExp, string][] = [
  [/Volume$/, 'IfcVolumeMeasure'],
  [/Area$/, 'IfcAreaMeasure'],
  [/(Length|Width|Height|Depth|Thickness|Perimeter|Elevation)$/, 'IfcLengthMeasure'],
];

const textIn = (attributes: ReadonlyMap<string, unknown>, name: string) => {
  const value = attributes.get(`bsi::ifc::prop::${name}`);
  return typeof value === 'string' ? value : undefined;
};

export const nameOf = ({ attributes, holder }: IfcxProduct) =>
  textIn(attributes, 'Name') ?? holder?.name ?? '';

/** Writes the products of an IFCX tree as IFC records. */
export class ProductWriter {
  readonly references = new Map<IfcxProduct, Reference>();
  readonly damaged: IfcxProduct[] = [];
  private readonly meshes = new Map<unknown, Map<string, Reference | undefined>>();
  private readonly types = new Map<string, Reference>();
  private readonly relations = new Map<
    string,
    { className: string; fields: Record<string, Reference>; many: string; members: Reference[] }
  >();

  constructor(
    private readonly file: MeshFile,
    private readonly dictionary: Dictionary,
  ) {}

  add(product: IfcxProduct): void {
    const { file } = this;
    const { attributes, parent } = product;
    const known = this.dictionary.classNamed(product.className);
    const className = known?.lineage.includes('IfcProduct') ? known.name : 'IfcBuildingElementProxy';
    const stored = markup.safeParse(attributes.get(ATTRIBUTES.markup)).data;
    const reference = file.add(className, {
      GlobalId: product.globalId,
      Name: nameOf(product),
      OwnerHistory: stored && this.historyOf(stored),
      Description: textIn(attributes, 'Description'),
      LongName: textIn(attributes, 'LongName'),
      ObjectPlacement: file.placement(squared(product.world)),
      Representation: file.shape(product.parts.flatMap((part) => this.meshOf(product, part) ?? [])),
    });
    this.references.set(product, reference);

    let place = parent;
    while (place && !isKindOf(place.className, 'IfcSpatialElement')) place = place.parent;
    const [whole, container] = [parent, place].map((each) => each && this.references.get(each));
    const isFilling =
      ['IfcDoor', 'IfcWindow'].some((kind) => isKindOf(className, kind)) &&
      isKindOf(parent?.className ?? '', 'IfcWall');
    // A window goes along with its wall, but is no part of it.
    if (isFilling) this.link('IfcRelNests', 'RelatingObject', whole, 'RelatedObjects', reference);
    if (isKindOf(className, 'IfcSpatialElement') || (whole && whole !== container && !isFilling))
      this.link('IfcRelAggregates', 'RelatingObject', whole ?? file.project, 'RelatedObjects', reference);
    else
      this.link(
        'IfcRelContainedInSpatialStructure',
        'RelatingStructure',
        container,
        'RelatedElements',
        reference,
      );

    const material = codeIn(attributes.get(ATTRIBUTES.material));
    this.link(
      'IfcRelAssociatesMaterial',
      'RelatingMaterial',
      material === undefined ? undefined : file.share('IfcMaterial', { Name: material }),
      'RelatedObjects',
      reference,
    );
    this.link(
      'IfcRelDefinesByType',
      'RelatingType',
      this.typeOf(product, className),
      'RelatedObjects',
      reference,
    );
    const sets = new Map(
      [...propertiesIn(attributes)].map(([set, values]) => [
        set,
        values.map(([name, value]) => [name, measured(name, value)] as const),
      ]),
    );
    if (stored)
      sets.set(MARKUP_SET, [
        ['FormatVersion', typed('IfcInteger', integer(stored.formatVersion))],
        ['Record', typed('IfcText', stored.record)],
      ]);
    for (const [Name, values] of sets) {
      const HasProperties = values.map(([name, NominalValue]) =>
        file.add('IfcPropertySingleValue', { Name: name, NominalValue }),
      );
      this.link(
        'IfcRelDefinesByProperties',
        'RelatingPropertyDefinition',
        file.addRooted('IfcPropertySet', { Name, HasProperties }),
        'RelatedObjects',
        reference,
      );
    }
  }

  relate(): void {
    for (const { className, fields, many, members } of this.relations.values())
      this.file.addRooted(className, { ...fields, [many]: members });
  }

  private link(
    className: string,
    one: string,
    owner: Reference | undefined,
    many: string,
    member: Reference,
  ): void {
    const key = `${className} ${owner?.ref}`;
    if (owner && !this.relations.get(key)?.members.push(member))
      this.relations.set(key, { className, fields: { [one]: owner }, many, members: [member] });
  }

  private typeOf({ type }: IfcxProduct, className: string): Reference | undefined {
    const key = `${className}Type ${type?.path}`;
    if (!type || !this.dictionary.classNamed(`${className}Type`) || this.types.has(key))
      return this.types.get(key);
    const Name = textIn(type.attributes, 'TypeName') ?? textIn(type.attributes, 'Name') ?? className;
    const unknown = item('NOTDEFINED');
    this.types.set(
      key,
      this.file.addRooted(`${className}Type`, {
        Name,
        PredefinedType: unknown,
        PartitioningType: unknown,
        OperationType: unknown,
        AssemblyPlace: unknown,
      }),
    );
    return this.types.get(key);
  }

  /** A placement cannot stretch, so any stretch goes into the points. A mesh that is placed alike many times is written once. */
  private meshOf(product: IfcxProduct, { mesh, world, color }: IfcxPart): Reference | undefined {
    const within = axesInto(squared(product.world), world);
    const key = [Object.values(within).map(tidy), color].join();
    const known = this.meshes.get(mesh) ?? new Map<string, Reference | undefined>();
    if (!known.has(key)) {
      const checked = trianglesOf(mesh);
      if (determinant(within) < 0) checked?.indices.reverse();
      known.set(
        key,
        checked &&
          this.file.mesh(
            checked.points.map((point) => pointOutOf(within, point)),
            checked.indices,
            color,
          ),
      );
      this.meshes.set(mesh, known);
    }
    if (!known.get(key)) this.damaged.push(product);
    return known.get(key);
  }

  private historyOf({ created, author = NO_AUTHOR }: z.infer<typeof markup>): Reference {
    const { file } = this;
    const TheOrganization = file.share('IfcOrganization', { Name: 'Sitewalk' });
    return file.share('IfcOwnerHistory', {
      OwningUser: file.share('IfcPersonAndOrganization', {
        ThePerson: file.share('IfcPerson', { FamilyName: author }),
        TheOrganization,
      }),
      OwningApplication: file.share('IfcApplication', {
        ApplicationDeveloper: TheOrganization,
        Version: '1',
        ApplicationFullName: 'Sitewalk',
        ApplicationIdentifier: 'Sitewalk',
      }),
      CreationDate: integer(created / 1000),
    });
  }
}

function measured(name: string, value: string | number | boolean): StepValue {
  if (typeof value === 'boolean') return typed('IfcBoolean', item(value ? 'T' : 'F'));
  return typeof value === 'string'
    ? typed('IfcText', value)
    : typed(MEASURES.find(([pattern]) => pattern.test(name))?.[1] ?? 'IfcReal', value);
}

/** Faces are triangles, unless their sizes are given. */
function trianglesOf(mesh: unknown): { points: Vec3[]; indices: number[] } | undefined {
  const {
    points,
    faceVertexIndices: corners,
    faceVertexCounts: counts,
  } = isObject(mesh) ? mesh : ({} as Record<string, unknown>);
  if (!Array.isArray(points) || !Array.isArray(corners)) return undefined;
  let indices = [...(corners as number[])];
  if (Array.isArray(counts)) {
    let start = 0;
    indices = (counts as number[]).flatMap((count) => {
      const face = indices.slice(start, (start += count));
      return face.slice(2).flatMap((corner, i) => [face[0]!, face[i + 1]!, corner]);
    });
  }
  const isWhole =
    indices.length > 0 &&
    indices.length % 3 === 0 &&
    indices.every((index) => Number.isInteger(index) && index >= 0 && index < points.length) &&
    points.every((point) => Array.isArray(point) && point.length === 3 && point.every(Number.isFinite));
  return isWhole ? { points: points as Vec3[], indices } : undefined;
}
