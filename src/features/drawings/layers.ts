import * as z from 'zod/mini';
import type { Layer } from '../../formats/plot/primitives';
import { LINE_TYPES } from '../../formats/plot/styles';
import { isKindOf } from '../../ifc/product-classes';
import { color } from '../../review/values';

/** Where these are cut, they get a heavy outline and a diagonal hatch. */
const STRUCTURAL_CLASSES = [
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

const BLACK = '#000000';
const GREY = '#6e6e6e';
const PALE_GREY = '#e4e4e4';
const RED = '#d3202a';
const BLUE = '#1f63e0';

/** In millimetres. It is the heaviest line that DXF has. */
const HEAVIEST_LINE = 2.11;

/** How each named layer differs from a plain black line, until a drawing overrides that. */
const LAYER_DEFAULTS = {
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

export type LayerName = keyof typeof LAYER_DEFAULTS;

/** What a drawing can change about one of its layers. */
export const layerOverride = z.partial(
  z.object({
    color,
    lineType: z.enum(LINE_TYPES),
    weight: z.number().check(z.gte(0), z.lte(HEAVIEST_LINE)),
    isOff: z.boolean(),
  }),
);

export type LayerOverride = z.infer<typeof layerOverride>;

interface HasLayerOverrides {
  readonly layers?: Readonly<Record<string, LayerOverride>> | undefined;
}

export const isStructural = (className: string): boolean =>
  STRUCTURAL_CLASSES.some((structural) => isKindOf(className, structural));

const resolveLayer = (name: string, defaults: Partial<Layer>, drawing: HasLayerOverrides): Layer => ({
  name,
  color: BLACK,
  weight: 0.18,
  lineType: 'solid',
  isOff: false,
  ...defaults,
  ...drawing.layers?.[name],
});

export const layerOf = (drawing: HasLayerOverrides, name: LayerName): Layer =>
  resolveLayer(name, LAYER_DEFAULTS[name], drawing);

/** The two layers for the cut elements of one IFC class. */
export function cutLayers(drawing: HasLayerOverrides, className: string): { outline: Layer; hatch: Layer } {
  const isHeavy = isStructural(className);
  return {
    outline: resolveLayer(`CUT-${className}`, { weight: isHeavy ? 0.35 : 0.13 }, drawing),
    hatch: resolveLayer(
      `CUT-${className}-HATCH`,
      { weight: 0.09, color: isHeavy ? GREY : PALE_GREY },
      drawing,
    ),
  };
}
