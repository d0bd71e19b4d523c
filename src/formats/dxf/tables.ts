import type { Rect } from '../../geometry/math/rect';
import { DASHES } from '../plot/plot-primitives';
import type { Layer } from '../plot/primitives';
import type { Block } from './blocks';
import { colorTags } from './colors';
import { flatPoint, type Handles, point, section, type Tag, tags } from './tags';

export interface TableContents {
  readonly layers: readonly Layer[];
  readonly blocks: readonly Block[];
  readonly dimensionStyles: readonly { name: string; body: Tag[] }[];
  readonly extent: Rect;
  readonly plotStyle: string;
}

const LINE_TYPE_NAMES: Record<Layer['lineType'], string> = {
  solid: 'Continuous',
  dashed: 'DASHED',
  dotted: 'DOT',
  centre: 'CENTER',
};
/** The only weights that DXF has, in hundredths of a millimetre. */
const WEIGHTS = [
  0, 5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211,
];

/** All nine tables, each with the entries that AutoCAD expects to find. */
export function tablesSection(handles: Handles, contents: TableContents): Tag[] {
  const { layers, blocks, dimensionStyles, extent, plotStyle } = contents;
  const { min, max } = extent;

  const table = (
    type: string,
    subclass: string,
    entries: { name: string; body: Tag[]; handle?: string }[],
  ) => {
    const owner = handles.next();
    const isDimensionStyles = type === 'DIMSTYLE';
    return [
      ...tags(0, 'TABLE', 2, type, 5, owner, 330, 0, 100, 'AcDbSymbolTable', 70, entries.length),
      ...(isDimensionStyles ? tags(100, 'AcDbDimStyleTable') : []),
      ...entries.flatMap(({ name, body, handle = handles.next() }) => [
        ...tags(0, type, isDimensionStyles ? 105 : 5, handle, 330, owner, 100, 'AcDbSymbolTableRecord'),
        ...tags(100, `AcDb${subclass}TableRecord`, 2, name),
        ...body,
      ]),
      ...tags(0, 'ENDTAB'),
    ];
  };

  const openingView = [
    ...tags(70, 0, 10, 0, 20, 0, 11, 1, 21, 1),
    ...flatPoint(12, [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2]),
    ...tags(16, 0, 26, 0, 36, 1),
    ...point(17, [0, 0]),
    ...tags(40, 1.15 * Math.max(max[1] - min[1], (max[0] - min[0]) / 1.6, 1), 41, 1.6),
  ];
  const layerEntry = ({ name, color, weight, lineType, isOff }: Layer) => ({
    name,
    body: [
      ...tags(70, 0),
      ...colorTags(color, isOff ? -1 : 1),
      ...tags(
        6,
        LINE_TYPE_NAMES[lineType],
        370,
        WEIGHTS.find((each) => each >= Math.round(100 * weight)) ?? 211,
        390,
        plotStyle,
      ),
    ],
  });
  const lineType = (name: string, dashes: readonly number[] = []) => ({
    name,
    body: [
      ...tags(
        70,
        0,
        3,
        '',
        72,
        65,
        73,
        dashes.length,
        40,
        dashes.reduce((sum, dash) => sum + dash, 0),
      ),
      ...dashes.flatMap((dash, i) => tags(49, i % 2 === 0 ? dash : -dash, 74, 0)),
    ],
  });
  const lineTypes = (Object.keys(DASHES) as Layer['lineType'][]).map((type) =>
    lineType(LINE_TYPE_NAMES[type], DASHES[type]),
  );
  const hasStandard = dimensionStyles.some(({ name }) => name.toLowerCase() === 'standard');

  return section('TABLES', [
    ...table('VPORT', 'Viewport', [{ name: '*Active', body: openingView }]),
    ...table('LTYPE', 'Linetype', [lineType('ByBlock'), lineType('ByLayer'), ...lineTypes]),
    ...table(
      'LAYER',
      'Layer',
      [
        { name: '0', color: '#000000', weight: 0.25, lineType: 'solid', isOff: false } as const,
        ...layers,
      ].map(layerEntry),
    ),
    ...table('STYLE', 'TextStyle', [
      {
        name: 'Standard',
        body: tags(70, 0, 40, 0, 41, 1, 50, 0, 71, 0, 42, 2.5, 3, 'arial.ttf', 4, ''),
      },
    ]),
    ...table('VIEW', 'View', []),
    ...table('UCS', 'UCS', []),
    ...table('APPID', 'RegApp', [{ name: 'ACAD', body: tags(70, 0) }]),
    ...table('DIMSTYLE', 'DimStyle', [
      ...(hasStandard ? [] : [{ name: 'Standard', body: tags(70, 0) }]),
      ...dimensionStyles,
    ]),
    ...table(
      'BLOCK_RECORD',
      'Block',
      blocks.map(({ name, handle, layout }) => ({ name, handle, body: tags(340, layout?.handle ?? 0) })),
    ),
  ]);
}
