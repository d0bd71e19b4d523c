import type { Layer } from '../../formats/plot/primitives';
import { isKindOf } from '../../ifc/product-classes';
import type { Drawing } from './records';

const STRUCTURE = [
  'IfcWall',
  'IfcSlab',
  'IfcColumn',
  'IfcBeam',
  'IfcRoof',
  'IfcFooting',
  'IfcPile',
  'IfcStair',
  'IfcStairFlight',
  'IfcRamp',
  'IfcRampFlight',
  'IfcBuildingElementPart',
  'IfcSite',
];
const INK = '#000000';
const GREY = '#6e6e6e';
const PALE = '#e4e4e4';
const RED = '#d3202a';
const BLUE = '#1f63e0';

const USUAL = {
  VISIBLE: { weight: 0.18 },
  FURNITURE: { weight: 0.13, color: GREY },
  HIDDEN: { weight: 0.09, color: GREY, lineType: 'dashed', isOff: true },
  'DOOR-SWINGS': { weight: 0.13 },
  ROOMS: {},
  GRID: { weight: 0.13, color: GREY, lineType: 'centre' },
  'GRID-BUBBLES': { color: GREY },
  DIMENSIONS: { weight: 0.13 },
  ANNOTATIONS: {},
  SYMBOLS: {},
  MEASUREMENTS: { color: BLUE },
  NOTES: { color: RED },
  MARKUP: { color: RED, weight: 0.35 },
  SHEET: { weight: 0.35 },
  'SHEET-TEXT': {},
} satisfies Record<string, Partial<Layer>>;

export type LayerName = keyof typeof USUAL;

export const isStructure = (className: string): boolean =>
  STRUCTURE.some((kind) => isKindOf(className, kind));

const layerWith = (name: string, usual: Partial<Layer>, drawing: Pick<Drawing, 'layers'>): Layer => ({
  name,
  color: INK,
  weight: 0.18,
  lineType: 'solid',
  isOff: false,
  ...usual,
  ...drawing.layers?.[name],
});

export const layerOf = (drawing: Pick<Drawing, 'layers'>, name: LayerName): Layer =>
  layerWith(name, USUAL[name], drawing);

export function cutLayers(drawing: Drawing, className: string): { outline: Layer; hatch: Layer } {
  const isHeavy = isStructure(className);
  return {
    outline: layerWith(`CUT-${className}`, { weight: isHeavy ? 0.35 : 0.13 }, drawing),
    hatch: layerWith(`CUT-${className}-HATCH`, { weight: 0.09, color: isHeavy ? GREY : PALE }, drawing),
  };
}
