import { formatValue, type Property, type PropertyGroup } from '../../ifc/properties/property-group';
import type { Element } from '../../model/element';
import type { Revision } from './revision';

/** The groups as an export will have them. A change to a type's property becomes one of the element's own. */
export function withEdits(
  inFile: readonly PropertyGroup[],
  revision: Revision,
  element: Element,
): PropertyGroup[] {
  const identity = [
    { name: 'GlobalId', value: element.globalId },
    { name: 'Name', value: revision.nameOf(element) },
  ];
  const isReplaced = ({ name }: Property) =>
    name === 'GlobalId' || name === 'Name' || (name === 'Tag' && element.isAdded);
  const groups = inFile.map((group) =>
    group.kind === 'attributes'
      ? { ...group, properties: [...identity, ...group.properties.filter((each) => !isReplaced(each))] }
      : group,
  );
  for (const { set, name, value } of revision.stateOf(element).properties ?? []) {
    const isOwnSet = (group: PropertyGroup) =>
      group.name === set && !group.fromType && /properties|quantities/.test(group.kind);
    if (!groups.some(isOwnSet)) {
      const firstOfType = groups.findIndex((group) => group.name === set);
      groups.splice(firstOfType < 0 ? groups.length : firstOfType, 0, {
        kind: 'properties',
        name: set,
        fromType: false,
        properties: [],
      });
    }
    const old = inFile
      .flatMap((group) => (group.name === set ? group.properties : []))
      .find((each) => each.name === name);
    const unit = typeof value === 'number' ? (old?.editable?.unit ?? '') : '';
    const property = { name, value: `${formatValue(value, unit)} (changed)`, editable: { value, unit } };
    const at = groups.findIndex(isOwnSet);
    const { properties } = groups[at]!;
    const position = properties.findIndex((each) => each.name === name);
    groups[at] = {
      ...groups[at]!,
      properties: position < 0 ? [...properties, property] : properties.with(position, property),
    };
  }
  return groups;
}
