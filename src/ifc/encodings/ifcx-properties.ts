import type { PropertyValue } from '../properties/property-group';
import { codeIn } from './ifcx-tree';

/** The attributes in buildingSMART's own property namespace are shown as a set of this name. */
const DEFAULT_SET = 'Properties';
const DEFAULT_NAMESPACE = 'bsi::ifc::prop';
const SITEWALK_PREFIX = 'sitewalk::prop::';
/** These attributes are read as geometry, class, material, colour or name, and not as properties. */
const NON_PROPERTIES =
  /^(usd::|customdata$|sitewalk::markup$|bsi::ifc::(class$|material$|presentation::|prop::(Name|Description|LongName)$))/;

/** Groups a node's attributes by set. IFCX has no property sets, so an attribute's namespace serves as one. */
export function propertiesIn(
  attributes: ReadonlyMap<string, unknown>,
): Map<string, [string, PropertyValue][]> {
  const sets = new Map<string, [string, PropertyValue][]>();
  for (const [key, value] of attributes) {
    if (NON_PROPERTIES.test(key) || value === null) continue;
    const [, namespace = '', name = key] = /^(.*)::(.*)$/s.exec(key) ?? [];
    const set =
      namespace === DEFAULT_NAMESPACE || !namespace ? DEFAULT_SET : namespace.replace(SITEWALK_PREFIX, '');
    const simpleValue =
      typeof value === 'object' ? (codeIn(value) ?? JSON.stringify(value)) : (value as PropertyValue);
    sets.set(set, [...(sets.get(set) ?? []), [name, simpleValue]]);
  }
  return sets;
}

/** Gives the key of the attribute that holds a property, or that will hold it. */
export function attributeFor(set: string, name: string, attributes: ReadonlyMap<string, unknown>): string {
  if (set === DEFAULT_SET) return `${DEFAULT_NAMESPACE}::${name}`;
  const key = `${set}::${name}`;
  const holdsSimpleValue = attributes.has(key) && typeof attributes.get(key) !== 'object';
  return holdsSimpleValue ? key : SITEWALK_PREFIX + key;
}
