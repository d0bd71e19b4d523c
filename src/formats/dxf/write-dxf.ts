import type { Rect } from '../../geometry/math/rect';
import { extentOf } from '../plot/placement';
import type { DrawingItem } from '../plot/primitives';
import { DxfDefinitions } from './blocks';
import { type DxfUnits, EntityWriter } from './entities';
import { objectsSection } from './objects';
import { tablesSection } from './tables';
import { formatTags, HandleAllocator, point3d, section, type Tag } from './tags';

/** AutoCAD 2007 is the first version whose text is UTF-8. */
const VERSION = 'AC1021';
const INSUNITS = { millimetres: 4, metres: 6 };
const EMPTY_DRAWING_EXTENT: Rect = { min: [0, 0], max: [1, 1] };

/** @param scale the scale of a drawing whose items are in metres. Without one, they are a sheet in millimetres */
export function writeDxf(allItems: readonly DrawingItem[], scale?: number): Uint8Array<ArrayBuffer> {
  const handles = new HandleAllocator();
  const units = { isPaper: scale === undefined, millimetre: scale === undefined ? 1 : scale / 1000 };
  const definitions = new DxfDefinitions(handles, units);
  const items = allItems.filter((item) => item.primitives.length > 0);
  const entities = items.flatMap((item) => {
    const writer = new EntityWriter(
      handles,
      units,
      definitions.modelSpace.handle,
      item.layer.name,
      item.color,
    );
    return entitiesFor(item, writer, definitions);
  });

  const { blocks, dimensionStyles } = definitions;
  const extent = items.length > 0 ? extentOf(items) : EMPTY_DRAWING_EXTENT;
  const layersByName = new Map(items.map(({ layer }) => [layer.name, layer]));
  const layers = [...layersByName.values()];
  const plotStyleHandle = handles.next();
  const body = [
    ...section('CLASSES', []),
    ...tablesSection(handles, { layers, blocks, dimensionStyles, extent, plotStyleHandle }),
    ...section('BLOCKS', definitions.blockTags()),
    ...section('ENTITIES', entities),
    ...objectsSection(handles, blocks, plotStyleHandle),
  ];
  // The header is made last, since it names the first handle that is still free.
  const header = headerSection(units, extent, handles.next());
  return new TextEncoder().encode(formatTags([...header, ...body, [0, 'EOF']]));
}

function entitiesFor(item: DrawingItem, writer: EntityWriter, definitions: DxfDefinitions): Tag[] {
  const { layer, primitives, dimension, blockReference } = item;
  if (blockReference)
    return writer.insert(
      definitions.blockNameFor(blockReference.name, blockReference.block),
      blockReference.placing,
    );
  const label = primitives.find((primitive) => primitive.kind === 'text');
  if (!dimension || !label) return primitives.flatMap((primitive) => writer.primitive(primitive));
  // A dimension is shown by a block of its own, and is discarded without one.
  const blockName = definitions.defineDimensionBlock(primitives, layer.name);
  return writer.dimension(dimension, label, blockName, definitions.styleNameFor(dimension));
}

function headerSection(units: DxfUnits, extent: Rect, firstFreeHandle: string): Tag[] {
  const variable = (name: string, ...value: Tag[]): Tag[] => [[9, name], ...value];
  return section('HEADER', [
    ...variable('$ACADVER', [1, VERSION]),
    ...variable('$DWGCODEPAGE', [3, 'ANSI_1252']),
    ...variable('$HANDSEED', [5, firstFreeHandle]),
    ...variable('$INSUNITS', [70, units.isPaper ? INSUNITS.millimetres : INSUNITS.metres]),
    ...variable('$MEASUREMENT', [70, 1]), // metric
    ...variable('$LWDISPLAY', [290, 1]), // line weights show
    ...variable('$LTSCALE', [40, units.millimetre]),
    ...variable('$EXTMIN', ...point3d(10, extent.min)),
    ...variable('$EXTMAX', ...point3d(10, extent.max)),
  ]);
}
