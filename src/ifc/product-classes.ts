import parents from './product-classes.json' with { type: 'json' };

const supertypeOf = new Map<string, string>(Object.entries(parents));
const spellings = new Map([...supertypeOf.keys()].map((name) => [name.toUpperCase(), name]));

/** Spells `IFCWALL` as `IfcWall`. Returns undefined if the type is no kind of IfcProduct. */
export const productClass = (type: string): string | undefined => spellings.get(type.toUpperCase());

export function isKindOf(className: string, ancestor: string): boolean {
  for (let name: string | undefined = className; name; name = supertypeOf.get(name)) {
    if (name === ancestor) return true;
  }
  return false;
}

/**
 * A `physical` product is built and is drawn. A `space` is air that is shown only when selected.
 * Anything else, such as an opening, a port or a grid, is `virtual`.
 */
export type ProductRole = 'physical' | 'space' | 'virtual';

const SPACE_CLASSES = ['IfcSpace', 'IfcSpatialZone', 'IfcExternalSpatialElement'];
const VIRTUAL_CLASSES = [
  'IfcFeatureElementSubtraction',
  'IfcVirtualElement',
  'IfcAnnotation',
  'IfcGrid',
  'IfcPort',
];

const roles = new Map([...supertypeOf.keys()].map((className) => [className, findRole(className)]));

export const roleOf = (className: string): ProductRole => roles.get(className) ?? 'virtual';

function findRole(className: string): ProductRole {
  if (SPACE_CLASSES.some((ancestor) => isKindOf(className, ancestor))) return 'space';
  return VIRTUAL_CLASSES.some((ancestor) => isKindOf(className, ancestor)) ? 'virtual' : 'physical';
}
