import parents from './product-classes.json';

const parentOf = new Map<string, string>(Object.entries(parents));
const spelling = new Map([...parentOf.keys()].map((name) => [name.toUpperCase(), name]));

/** `IFCWALL` as `IfcWall`, or undefined if the type is no kind of IfcProduct. */
export const productClass = (type: string): string | undefined => spelling.get(type.toUpperCase());

export function isKindOf(className: string, ancestor: string): boolean {
  for (let name: string | undefined = className; name; name = parentOf.get(name)) {
    if (name === ancestor) return true;
  }
  return false;
}

/**
 * A `physical` product is built and is drawn. A `space` is air that is shown only when selected.
 * Anything else, such as an opening, a port or a grid, is `virtual`.
 */
export type ProductRole = 'physical' | 'space' | 'virtual';

const SPACES = ['IfcSpace', 'IfcSpatialZone', 'IfcExternalSpatialElement'];
const VIRTUAL = ['IfcFeatureElementSubtraction', 'IfcVirtualElement', 'IfcAnnotation', 'IfcGrid', 'IfcPort'];

const roles = new Map([...parentOf.keys()].map((className) => [className, findRole(className)]));

export const roleOf = (className: string): ProductRole => roles.get(className) ?? 'virtual';

function findRole(className: string): ProductRole {
  if (SPACES.some((kind) => isKindOf(className, kind))) return 'space';
  return VIRTUAL.some((kind) => isKindOf(className, kind)) ? 'virtual' : 'physical';
}
