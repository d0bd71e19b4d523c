import { formatPropertyValue, type Property, type PropertyGroup } from '../../ifc/properties/property-group';
import type { Element } from '../../model/element';
import type { RecordOf } from '../records';
import type { Revision } from './revision';

/** Gives the groups as an export will have them. A change to a type's property becomes one of the element's own. */
export function propertiesWithEdits(
  inFile: readonly PropertyGroup[],
  revision: Revision,
  element: Element,
): PropertyGroup[] {
  const groups = inFile.map((group) =>
    group.kind === 'attributes' ? withCurrentIdentity(group, revision, element) : group,
  );
  for (const edit of revision.stateOf(element).properties ?? []) {
    putProperty(groups, edit.set, editedProperty(edit, inFile));
  }
  return groups;
}

/** An added element has a GlobalId of its own and no Tag, and any element may have been renamed. */
function withCurrentIdentity(attributes: PropertyGroup, revision: Revision, element: Element): PropertyGroup {
  const identity = [
    { name: 'GlobalId', value: element.globalId },
    { name: 'Name', value: revision.nameOf(element) },
  ];
  const isReplaced = ({ name }: Property) =>
    name === 'GlobalId' || name === 'Name' || (name === 'Tag' && element.isAdded);
  const others = attributes.properties.filter((property) => !isReplaced(property));
  return { ...attributes, properties: [...identity, ...others] };
}

/** A number keeps the unit that the property has in the file. */
function editedProperty(
  { set, name, value }: RecordOf<'property'>,
  inFile: readonly PropertyGroup[],
): Property {
  const original = inFile
    .flatMap((group) => (group.name === set ? group.properties : []))
    .find((property) => property.name === name);
  const unit = typeof value === 'number' ? (original?.editable?.unit ?? '') : '';
  return { name, value: `${formatPropertyValue(value, unit)} (changed)`, editable: { value, unit } };
}

/** Puts a property in the element's own set of that name. A new set goes before the type's set, or else last. */
function putProperty(groups: PropertyGroup[], set: string, property: Property): void {
  const ownSet = groups.find(
    (group) => group.name === set && !group.fromType && /properties|quantities/.test(group.kind),
  );
  if (!ownSet) {
    const typeSetIndex = groups.findIndex((group) => group.name === set);
    const newSet: PropertyGroup = { kind: 'properties', name: set, fromType: false, properties: [property] };
    groups.splice(typeSetIndex < 0 ? groups.length : typeSetIndex, 0, newSet);
    return;
  }
  const position = ownSet.properties.findIndex(({ name }) => name === property.name);
  const properties =
    position < 0 ? [...ownSet.properties, property] : ownSet.properties.with(position, property);
  groups[groups.indexOf(ownSet)] = { ...ownSet, properties };
}
