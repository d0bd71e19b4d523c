import type { Layer } from '../../drawing/primitives';
import type { Vec2 } from '../../geometry/vector';
import { DIMENSION_STYLE } from './entities';
import { flatPoint, point, section, tags, type Handles, type Tag } from './tags';

export interface Block {
  readonly name: string;
  readonly handle: string;
  /** Set for model space and paper space. */
  readonly layout?: { readonly name: string; readonly handle: string };
  readonly content: Tag[];
}

export interface TableContents {
  readonly layers: readonly Layer[];
  readonly blocks: readonly Block[];
  readonly extent: readonly [min: Vec2, max: Vec2];
  readonly textHeight: number;
  readonly plotStyle: string;
}

/** All nine tables, each with the entries that AutoCAD expects to find. */
export function tablesSection(handles: Handles, contents: TableContents): Tag[] {
  const { layers, blocks, extent, textHeight, plotStyle } = contents;
  const [min, max] = extent;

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
  const layerEntry = ({ name, color, weight }: Layer) => ({
    name,
    body: tags(70, 0, 62, color, 6, 'Continuous', 370, Math.round(weight * 100), 390, plotStyle),
  });
  const dimensionStyle = [
    ...tags(70, 0, 3, '<> m', 40, 1, 41, textHeight, 42, 0, 44, textHeight * 0.6, 140, textHeight),
    ...tags(142, textHeight * 0.35, 147, textHeight / 2, 73, 0, 74, 0, 77, 1, 78, 0, 271, 3, 278, 46),
  ];
  const lineType = (name: string) => ({ name, body: tags(70, 0, 3, '', 72, 65, 73, 0, 40, 0) });

  return section('TABLES', [
    ...table('VPORT', 'Viewport', [{ name: '*Active', body: openingView }]),
    ...table('LTYPE', 'Linetype', ['ByBlock', 'ByLayer', 'Continuous'].map(lineType)),
    ...table('LAYER', 'Layer', [{ name: '0', color: 7, weight: 0.25 }, ...layers].map(layerEntry)),
    ...table('STYLE', 'TextStyle', [
      {
        name: 'Standard',
        body: tags(70, 0, 40, 0, 41, 1, 50, 0, 71, 0, 42, textHeight, 3, 'arial.ttf', 4, ''),
      },
    ]),
    ...table('VIEW', 'View', []),
    ...table('UCS', 'UCS', []),
    ...table('APPID', 'RegApp', [{ name: 'ACAD', body: tags(70, 0) }]),
    ...table('DIMSTYLE', 'DimStyle', [
      { name: 'Standard', body: tags(70, 0) },
      { name: DIMENSION_STYLE, body: dimensionStyle },
    ]),
    ...table(
      'BLOCK_RECORD',
      'Block',
      blocks.map(({ name, handle, layout }) => ({ name, handle, body: tags(340, layout?.handle ?? 0) })),
    ),
  ]);
}
