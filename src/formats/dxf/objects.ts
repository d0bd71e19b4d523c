import type { Vec2 } from '../../geometry/math/vector';
import type { DxfBlock } from './blocks';
import { type HandleAllocator, objectStart, point2d, section, subclass, type Tag } from './tags';

/** In millimetres. */
const A3: Vec2 = [420, 297];
const MODEL_LAYOUT_FLAG = 1024;

type DictionaryEntry = readonly [name: string, handle: string];

interface DxfLayout {
  readonly name: string;
  readonly handle: string;
  readonly blockHandle: string;
}

/** Writes the dictionaries, the plot style and the layouts that AutoCAD expects to find. */
export function objectsSection(
  handles: HandleAllocator,
  blocks: readonly DxfBlock[],
  plotStyleHandle: string,
): Tag[] {
  const rootHandle = handles.next();
  const groupsHandle = handles.next();
  const layoutsHandle = handles.next();
  const plotStylesHandle = handles.next();
  const rootEntries: DictionaryEntry[] = [
    ['ACAD_GROUP', groupsHandle],
    ['ACAD_LAYOUT', layoutsHandle],
    ['ACAD_PLOTSTYLENAME', plotStylesHandle],
  ];
  const layouts = blocks.flatMap(({ handle, layout }) =>
    layout ? [{ ...layout, blockHandle: handle }] : [],
  );
  const layoutEntries = layouts.map(({ name, handle }): DictionaryEntry => [name, handle]);
  return section('OBJECTS', [
    ...dictionary(rootHandle, '0', rootEntries),
    ...dictionary(groupsHandle, rootHandle, []),
    ...dictionary(layoutsHandle, rootHandle, layoutEntries),
    ...dictionary(plotStylesHandle, rootHandle, [['Normal', plotStyleHandle]], 'ACDBDICTIONARYWDFLT'),
    subclass('AcDbDictionaryWithDefault'),
    [340, plotStyleHandle], // the default entry
    ...objectStart('ACDBPLACEHOLDER', plotStyleHandle, plotStylesHandle),
    ...layouts.flatMap((layout, tabOrder) => layoutTags(layout, layoutsHandle, tabOrder)),
  ]);
}

function dictionary(
  handle: string,
  owner: string,
  entries: readonly DictionaryEntry[],
  type = 'DICTIONARY',
): Tag[] {
  return [
    ...objectStart(type, handle, owner),
    subclass('AcDbDictionary'),
    [281, 1], // an existing entry wins over a duplicate
    ...entries.flatMap(([name, target]): Tag[] => [
      [3, name],
      [350, target],
    ]),
  ];
}

function layoutTags({ name, handle, blockHandle }: DxfLayout, owner: string, tabOrder: number): Tag[] {
  return [
    ...objectStart('LAYOUT', handle, owner),
    subclass('AcDbPlotSettings'),
    [1, ''], // page setup
    [2, 'none_device'], // printer
    [4, ''], // paper name
    [44, A3[0]], // paper width
    [45, A3[1]], // paper height
    [142, 1], // numerator of the scale
    [143, 1], // denominator of the scale
    [70, tabOrder === 0 ? MODEL_LAYOUT_FLAG : 0],
    [72, 1], // in millimetres
    [73, 0], // not rotated
    [74, 5], // plots the layout
    subclass('AcDbLayout'),
    [1, name],
    [70, 1], // line types are scaled in paper space
    [71, tabOrder],
    ...point2d(10, [0, 0]), // lower limits
    ...point2d(11, A3), // upper limits
    [330, blockHandle],
  ];
}
