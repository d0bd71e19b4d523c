import type { Drawing, DrawingItem } from '../../drawing/primitives';
import type { Vec2 } from '../../geometry/vector';
import { EntityWriter } from './entities';
import { tablesSection, type Block } from './tables';
import { formatTags, Handles, point, section, tags, type Tag } from './tags';

/** AutoCAD 2007 is the first version whose text is UTF-8. */
const VERSION = 'AC1021';
const METRES = 6;

export function writeDxf(drawing: Drawing): Uint8Array<ArrayBuffer> {
  const handles = new Handles();
  const space = (name: string, layout: string): Block => {
    return { name, handle: handles.next(), layout: { name: layout, handle: handles.next() }, content: [] };
  };
  const modelSpace = space('*Model_Space', 'Model');
  const blocks = [modelSpace, space('*Paper_Space', 'Layout1')];
  const items = drawing.items.filter((item) => item.primitives.length > 0);

  const entities = items.flatMap(({ layer, primitives, dimension }) => {
    const draw = (writer: EntityWriter) => primitives.flatMap((primitive) => writer.primitive(primitive));
    const writer = new EntityWriter(handles, modelSpace.handle, layer.name);
    const label = primitives.find((primitive) => primitive.kind === 'text');
    if (!dimension || !label) return draw(writer);
    // A dimension is shown by a block of its own, and is discarded without one.
    const [name, handle] = [`*D${blocks.length - 1}`, handles.next()];
    blocks.push({ name, handle, content: draw(new EntityWriter(handles, handle, layer.name)) });
    return writer.dimension(dimension, label, name);
  });

  const extent = extentOf(items);
  const layers = [...new Map(items.map(({ layer }) => [layer.name, layer])).values()];
  const plotStyle = handles.next();
  const body = [
    ...section('CLASSES', []),
    ...tablesSection(handles, { layers, blocks, extent, textHeight: drawing.textHeight, plotStyle }),
    ...section(
      'BLOCKS',
      blocks.flatMap((block) => blockDefinition(handles, block)),
    ),
    ...section('ENTITIES', entities),
    ...objectsSection(handles, blocks, plotStyle),
  ];
  const header = section('HEADER', [
    ...tags(9, '$ACADVER', 1, VERSION, 9, '$DWGCODEPAGE', 3, 'ANSI_1252', 9, '$HANDSEED', 5, handles.next()),
    ...tags(9, '$INSUNITS', 70, METRES, 9, '$MEASUREMENT', 70, 1, 9, '$LWDISPLAY', 290, 1),
    ...[...tags(9, '$EXTMIN'), ...point(10, extent[0]), ...tags(9, '$EXTMAX'), ...point(10, extent[1])],
  ]);
  return new TextEncoder().encode(formatTags([...header, ...body, [0, 'EOF']]));
}

function extentOf(items: readonly DrawingItem[]): [Vec2, Vec2] {
  const points = items.flatMap((item) =>
    item.primitives.flatMap((shape) => (shape.kind === 'path' ? shape.points : [])),
  );
  const corner = (choose: (a: number, b: number) => number) =>
    points.reduce((a, b) => [choose(a[0], b[0]), choose(a[1], b[1])], points[0] ?? [0, 0]);
  return [corner(Math.min), corner(Math.max)];
}

function blockDefinition(handles: Handles, { name, handle, layout, content }: Block): Tag[] {
  const start = (type: string, subclass: string) =>
    tags(0, type, 5, handles.next(), 330, handle, 100, 'AcDbEntity', 8, '0', 100, subclass);
  const ANONYMOUS = 1;
  return [
    ...start('BLOCK', 'AcDbBlockBegin'),
    ...tags(2, name, 70, layout ? 0 : ANONYMOUS),
    ...point(10, [0, 0]),
    ...tags(3, name, 1, ''),
    ...content,
    ...start('ENDBLK', 'AcDbBlockEnd'),
  ];
}

function objectsSection(handles: Handles, blocks: readonly Block[], plotStyle: string): Tag[] {
  const [root, groups, layouts, plotStyles] = [
    handles.next(),
    handles.next(),
    handles.next(),
    handles.next(),
  ];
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
