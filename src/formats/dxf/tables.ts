import { type Rect, rectCentre, rectSize } from '../../geometry/math/rect';
import { DASHES } from '../plot/plot-primitives';
import type { Layer } from '../plot/primitives';
import { LINE_TYPES } from '../plot/styles';
import type { DxfBlock, TableEntry } from './blocks';
import { colorTags } from './colors';
import { type HandleAllocator, point2d, point3d, section, subclass, type Tag } from './tags';

export interface TableContents {
  readonly layers: readonly Layer[];
  readonly blocks: readonly DxfBlock[];
  readonly dimensionStyles: readonly TableEntry[];
  readonly extent: Rect;
  readonly plotStyleHandle: string;
}

const LINE_TYPE_NAMES: Record<Layer['lineType'], string> = {
  solid: 'Continuous',
  dashed: 'DASHED',
  dotted: 'DOT',
  centre: 'CENTER',
};
const HEAVIEST_LINE_WEIGHT = 211;
/** These are the only line weights that DXF has, in hundredths of a millimetre. */
const LINE_WEIGHTS = [
  0, 5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211,
];
const OPENING_VIEW_ASPECT = 1.6;

const NO_FLAGS: Tag = [70, 0];
const LAYER_ZERO: Layer = { name: '0', color: '#000000', weight: 0.25, lineType: 'solid', isOff: false };
const STANDARD_TEXT_STYLE: TableEntry = {
  name: 'Standard',
  body: [
    NO_FLAGS,
    [40, 0], // no fixed height
    [41, 1], // width factor
    [50, 0], // oblique angle
    [71, 0], // not mirrored
    [42, 2.5], // last height used
    [3, 'arial.ttf'],
    [4, ''], // no big font
  ],
};

/** Writes all nine tables, each with the entries that AutoCAD expects to find. */
export function tablesSection(handles: HandleAllocator, contents: TableContents): Tag[] {
  const { layers, blocks, dimensionStyles, extent, plotStyleHandle } = contents;
  const lineTypes = [
    lineTypeEntry('ByBlock', []),
    lineTypeEntry('ByLayer', []),
    ...LINE_TYPES.map((type) => lineTypeEntry(LINE_TYPE_NAMES[type], DASHES[type])),
  ];
  const layerEntries = [LAYER_ZERO, ...layers].map((layer) => layerEntry(layer, plotStyleHandle));
  return section('TABLES', [
    ...table(handles, 'VPORT', 'Viewport', [openingViewEntry(extent)]),
    ...table(handles, 'LTYPE', 'Linetype', lineTypes),
    ...table(handles, 'LAYER', 'Layer', layerEntries),
    ...table(handles, 'STYLE', 'TextStyle', [STANDARD_TEXT_STYLE]),
    ...table(handles, 'VIEW', 'View', []),
    ...table(handles, 'UCS', 'UCS', []),
    ...table(handles, 'APPID', 'RegApp', [{ name: 'ACAD', body: [NO_FLAGS] }]),
    ...table(handles, 'DIMSTYLE', 'DimStyle', withStandardStyle(dimensionStyles)),
    ...table(handles, 'BLOCK_RECORD', 'Block', blocks.map(blockRecordEntry)),
  ]);
}

function table(
  handles: HandleAllocator,
  type: string,
  recordClass: string,
  entries: readonly TableEntry[],
): Tag[] {
  const tableHandle = handles.next();
  // The table of dimension styles has a class of its own, and another code for its entries' handles.
  const isDimensionStyles = type === 'DIMSTYLE';
  const entryTags = ({ name, body, handle = handles.next() }: TableEntry): Tag[] => [
    [0, type],
    [isDimensionStyles ? 105 : 5, handle],
    [330, tableHandle], // owner
    subclass('AcDbSymbolTableRecord'),
    subclass(`AcDb${recordClass}TableRecord`),
    [2, name],
    ...body,
  ];
  return [
    [0, 'TABLE'],
    [2, type],
    [5, tableHandle],
    [330, 0], // no owner
    subclass('AcDbSymbolTable'),
    [70, entries.length],
    ...(isDimensionStyles ? [subclass('AcDbDimStyleTable')] : []),
    ...entries.flatMap(entryTags),
    [0, 'ENDTAB'],
  ];
}

/** The file opens with all of the drawing in view. */
function openingViewEntry(extent: Rect): TableEntry {
  const [width, height] = rectSize(extent);
  const viewHeight = 1.15 * Math.max(height, width / OPENING_VIEW_ASPECT, 1);
  return {
    name: '*Active',
    body: [
      NO_FLAGS,
      ...point2d(10, [0, 0]), // lower left of the window
      ...point2d(11, [1, 1]), // upper right of the window
      ...point2d(12, rectCentre(extent)),
      ...point3d(16, [0, 0], 1), // view direction
      ...point3d(17, [0, 0]), // view target
      [40, viewHeight],
      [41, OPENING_VIEW_ASPECT],
    ],
  };
}

function lineTypeEntry(name: string, dashes: readonly number[]): TableEntry {
  const patternLength = dashes.reduce((sum, dash) => sum + dash, 0);
  const dashTags = dashes.flatMap((dash, i): Tag[] => [
    [49, i % 2 === 0 ? dash : -dash], // a gap is negative
    [74, 0], // no shape or text
  ]);
  return {
    name,
    body: [
      NO_FLAGS,
      [3, ''], // description
      [72, 65], // alignment, which is always "A"
      [73, dashes.length],
      [40, patternLength],
      ...dashTags,
    ],
  };
}

function layerEntry({ name, color, weight, lineType, isOff }: Layer, plotStyleHandle: string): TableEntry {
  const lineWeight = LINE_WEIGHTS.find((each) => each >= Math.round(100 * weight)) ?? HEAVIEST_LINE_WEIGHT;
  return {
    name,
    body: [
      NO_FLAGS,
      ...colorTags(color, isOff),
      [6, LINE_TYPE_NAMES[lineType]],
      [370, lineWeight],
      [390, plotStyleHandle],
    ],
  };
}

function withStandardStyle(dimensionStyles: readonly TableEntry[]): readonly TableEntry[] {
  const hasStandard = dimensionStyles.some(({ name }) => name.toLowerCase() === 'standard');
  return hasStandard ? dimensionStyles : [{ name: 'Standard', body: [NO_FLAGS] }, ...dimensionStyles];
}

function blockRecordEntry({ name, handle, layout }: DxfBlock): TableEntry {
  return { name, handle, body: [[340, layout?.handle ?? 0]] };
}
