import type { IfcSource } from '../source/ifc-source';
import type { StepFile } from '../step/step-file';
import { EntityReader, type ParsedEntity } from './entity-reader';
import { materialRows } from './materials';
import type { Property, PropertyGroup } from './property-group';
import { relatingByObject } from './relationships';

const GROUP_ORDER: PropertyGroup['kind'][] = ['attributes', 'type', 'materials', 'quantities', 'properties'];
const ROOT_ATTRIBUTES = ['GlobalId', 'Name', 'Description'];
const SINGLE_VALUE = /^((Nominal|Length|Area|Volume|Count|Weight|Time|Number)Value|EnumerationValues)$/;
const DEEPEST_NESTING = 4;

/** Reads what a file says about one element, its type's property sets and materials included. */
export class PropertyReader {
  private readonly sets: Map<number, number[]>;
  private readonly types: Map<number, number[]>;
  private readonly materials: Map<number, number[]>;

  private constructor(
    private readonly reader: EntityReader,
    step: StepFile,
  ) {
    this.sets = relatingByObject(step, 'IfcRelDefinesByProperties');
    this.types = relatingByObject(step, 'IfcRelDefinesByType');
    this.materials = relatingByObject(step, 'IfcRelAssociatesMaterial');
  }

  static async open(source: IfcSource, wasmUrl?: string): Promise<PropertyReader> {
    return new PropertyReader(await EntityReader.open(source, wasmUrl), source.step);
  }

  groupsOf(expressId: number): PropertyGroup[] {
    const element = this.reader.entity(expressId);
    if (!element) return [];
    const type = this.related(this.types, element)[0];
    const ownMaterials = this.related(this.materials, element);
    const materials = ownMaterials.length === 0 && type ? this.related(this.materials, type) : ownMaterials;
    const groups: PropertyGroup[] = [
      { kind: 'attributes', name: 'Attributes', fromType: false, properties: this.attributeRows(element) },
      { kind: 'type', name: 'Type', fromType: false, properties: type ? this.attributeRows(type) : [] },
      {
        kind: 'materials',
        name: 'Materials',
        fromType: ownMaterials.length === 0,
        properties: materials.flatMap((definition) => materialRows(this.reader, definition)),
      },
      ...this.related(this.sets, element).map((set) => this.groupForSet(set, false)),
      ...this.reader.follow(type?.HasPropertySets).map((set) => this.groupForSet(set, true)),
    ];
    return groups
      .filter((group) => group.properties.length > 0)
      .sort((a, b) => GROUP_ORDER.indexOf(a.kind) - GROUP_ORDER.indexOf(b.kind));
  }

  private related(index: Map<number, number[]>, entity: ParsedEntity): ParsedEntity[] {
    return (index.get(entity.expressID) ?? []).flatMap((id) => this.reader.entity(id) ?? []);
  }

  private attributeRows(entity: ParsedEntity): Property[] {
    return Object.entries(entity)
      .filter(([name]) => name !== 'expressID' && name !== 'type')
      .map(([name, attribute]) => ({ name, value: this.reader.text(attribute) }))
      .filter(({ value }) => value !== '');
  }

  private groupForSet(set: ParsedEntity, fromType: boolean): PropertyGroup {
    const name = this.reader.text(set.Name) || this.reader.className(set);
    const members = set.HasProperties ?? set.Quantities;
    // A predefined set, such as a door's lining, keeps its values in attributes.
    const properties = members
      ? this.reader.follow(members).flatMap((member) => this.propertyRows(member, '', 0))
      : this.attributeRows(set).filter((attribute) => !ROOT_ATTRIBUTES.includes(attribute.name));
    return { kind: set.Quantities ? 'quantities' : 'properties', name, fromType, properties };
  }

  private propertyRows(property: ParsedEntity, prefix: string, depth: number): Property[] {
    const name = prefix + this.reader.text(property.Name);
    const nested = depth < DEEPEST_NESTING && (property.HasProperties ?? property.HasQuantities);
    if (nested)
      return this.reader.follow(nested).flatMap((inner) => this.propertyRows(inner, `${name} / `, depth + 1));
    const valueAttribute = Object.keys(property).find((key) => SINGLE_VALUE.test(key));
    const editable =
      valueAttribute && depth === 0
        ? this.reader.editableValue(property[valueAttribute], property.Unit)
        : undefined;
    return [{ name, value: this.formatProperty(property), editable }];
  }

  private formatProperty(property: ParsedEntity): string {
    const text = (attribute: unknown) => this.reader.text(attribute, property.Unit);
    if ('UpperBoundValue' in property) {
      return `${text(property.LowerBoundValue) || '…'} to ${text(property.UpperBoundValue) || '…'}`;
    }
    if ('DefiningValues' in property)
      return `${text(property.DefiningValues)} → ${text(property.DefinedValues)}`;
    if ('PropertyReference' in property) return text(this.reader.follow(property.PropertyReference)[0]?.Name);
    // This finds NominalValue, ListValues, EnumerationValues, and a quantity's LengthValue, AreaValue and so on.
    const [, value] = Object.entries(property).find(([name]) => /Values?$/.test(name)) ?? [];
    return text(value);
  }
}
