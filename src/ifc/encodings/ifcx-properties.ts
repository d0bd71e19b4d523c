import type { PropertyValue } from '../properties/property-group';
import { codeIn } from './ifcx-tree';

const USUAL_SET = 'Properties';
const USUAL = 'bsi::ifc::prop';
const OURS = 'sitewalk::prop::';
const NO_PROPERTY =
  /^(usd::|customdata$|sitewalk::markup$|bsi::ifc::(class$|material$|presentation::|prop::(Name|Description|LongName)$))/;

/** IFCX has no property sets, so an attribute's namespace serves as one. */
export function propertiesIn(
  attributes: ReadonlyMap<string, unknown>,
): Map<string, [string, PropertyValue][]> {
  const sets = new Map<string, [string, PropertyValue][]>();
  for (const [key, value] of attributes) {
    if (NO_PROPERTY.test(key) || value === null) continue;
    const [, space = '', name = key] = /^(.*)::(.*)$/s.exec(key) ?? [];
    const set = space === USUAL || !space ? USUAL_SET : space.replace(OURS, '');
    const plain =
      typeof value === 'object' ? (codeIn(value) ?? JSON.stringify(value)) : (value as PropertyValue);
    sets.set(set, [...(sets.get(set) ?? []), [name, plain]]);
  }
  return sets;
}

/** The attribute that a property is, or becomes. */
export function attributeFor(set: string, name: string, attributes: ReadonlyMap<string, unknown>): string {
  const key = `${set === USUAL_SET ? USUAL : set}::${name}`;
  return set === USUAL_SET || (attributes.has(key) && typeof attributes.get(key) !== 'object')
    ? key
    : `${OURS}${set}::${name}`;
}
