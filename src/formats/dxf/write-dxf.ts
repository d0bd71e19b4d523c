import { extentOf } from '../plot/placement';
import type { DrawingItem } from '../plot/primitives';
import { type Block, Definitions } from './blocks';
import { EntityWriter } from './entities';
import { tablesSection } from './tables';
import { formatTags, Handles, point, section, type Tag, tags } from './tags';

/** AutoCAD 2007 is the first version whose text is UTF-8. */
const VERSION = 'AC1021';
const MILLIMETRES = 4;
const METRES = 6;

/** @param scale of a drawing in metres. Without one, the items are a sheet in millimetres */
export function writeDxf(all: readonly DrawingItem[], scale?: number): Uint8Array<ArrayBuffer> {
  const handles = new Handles();
  const units = { isPaper: scale === undefined, millimetre: scale === undefined ? 1 : scale / 1000 };
  const definitions = new Definitions(handles, units);
  const { blocks, dimensionStyles } = definitions;
  const items = all.filter((item) => item.primitives.length > 0);

  const entities = items.flatMap(({ layer, primitives, color, dimension, stamp }) => {
    const writer = new EntityWriter(handles, units, blocks[0]!.handle, layer.name, color);
    if (stamp) return writer.insert(definitions.blockFor(stamp.name, stamp.block), stamp.placing);
    const label = primitives.find((primitive) => primitive.kind === 'text');
    if (!dimension || !label) return primitives.flatMap((primitive) => writer.primitive(primitive));
    // A dimension is shown by a block of its own, and is discarded without one.
    const { name } = definitions.define(`*D${blocks.length - 1}`, primitives, layer.name);
    return writer.dimension(dimension, label, name, definitions.styleFor(dimension));
  });

  const extent = items.length > 0 ? extentOf(items) : ({ min: [0, 0], max: [1, 1] } as const);
  const layers = [...new Map(items.map(({ layer }) => [layer.name, layer])).values()];
  const plotStyle = handles.next();
  const body = [
    ...section('CLASSES', []),
    ...tablesSection(handles, { layers, blocks, dimensionStyles, extent, plotStyle }),
    ...section('BLOCKS', definitions.blockTags()),
    ...section('ENTITIES', entities),
    ...objectsSection(handles, blocks, plotStyle),
  ];
  const header = section('HEADER', [
    ...tags(9, '$ACADVER', 1, VERSION, 9, '$DWGCODEPAGE', 3, 'ANSI_1252', 9, '$HANDSEED', 5, handles.next()),
    ...tags(9, '$INSUNITS', 70, units.isPaper ? MILLIMETRES : METRES, 9, '$MEASUREMENT', 70, 1),
    ...tags(9, '$LWDISPLAY', 290, 1, 9, '$LTSCALE', 40, units.millimetre),
    ...tags(9, '$EXTMIN'),
    ...point(10, extent.min),
    ...tags(9, '$EXTMAX'),
    ...point(10, extent.max),
  ]);
  return new TextEncoder().encode(formatTags([...header, ...body, [0, 'EOF']]));
}

function objectsSection(handles: Handles, blocks: readonly Block[], plotStyle: string): Tag[] {
  const root = handles.next();
  const groups = handles.next();
  const layouts = handles.next();
  const plotStyles = handles.next();
  const spaces = blocks.flatMap(({ handle, layout }) => (layout ? [{ ...layout, block: handle }] : []));
  const dictionary = (handle: string, owner: string, entries: [string, string][], type = 'DICTIONARY') => [
    ...tags(0, type, 5, handle, 330, owner, 100, 'AcDbDictionary', 281, 1),
    ...entries.flatMap(([name, target]) => tags(3, name, 350, target)),
  ];
  return section('OBJECTS', [
    ...dictionary(root, '0', [
      ['ACAD_GROUP', groups],
      ['ACAD_LAYOUT', layouts],
      ['ACAD_PLOTSTYLENAME', plotStyles],
    ]),
    ...dictionary(groups, root, []),
    ...dictionary(
      layouts,
      root,
      spaces.map(({ name, handle }) => [name, handle]),
    ),
    ...dictionary(plotStyles, root, [['Normal', plotStyle]], 'ACDBDICTIONARYWDFLT'),
    ...tags(
      100,
      'AcDbDictionaryWithDefault',
      340,
      plotStyle,
      0,
      'ACDBPLACEHOLDER',
      5,
      plotStyle,
      330,
      plotStyles,
    ),
    ...spaces.flatMap(({ name, handle, block }, order) => [
      ...tags(0, 'LAYOUT', 5, handle, 330, layouts, 100, 'AcDbPlotSettings', 1, '', 2, 'none_device', 4, ''),
      ...tags(44, 420, 45, 297, 142, 1, 143, 1, 70, order === 0 ? 1024 : 0, 72, 1, 73, 0, 74, 5),
      ...tags(100, 'AcDbLayout', 1, name, 70, 1, 71, order, 10, 0, 20, 0, 11, 420, 21, 297, 330, block),
    ]),
  ]);
}
