import type { Page } from '../../formats/plot/page';
import { clipItem, placeItem } from '../../formats/plot/placement';
import { type DrawingItem, path, type Primitive, text } from '../../formats/plot/primitives';
import { LETTER_WIDTH } from '../../formats/plot/text-layout';
import { itemAt } from '../../geometry/math/lists';
import { centredRect, expandRect, type Rect, rectCorners } from '../../geometry/math/rect';
import type { Vec2 } from '../../geometry/math/vector';
import { add2, scale2 } from '../../geometry/math/vector2';
import {
  type Drawing,
  type DrawingInputs,
  drawingOf,
  layerOf,
  type ProjectedView,
  sizeOnPaper,
  type Viewport,
  viewportItems,
  viewportPlacement,
} from '../drawings';
import { sheetAreas, sizeOfSheet } from './layout';
import { type Sheet, viewportsOn } from './record';

// Every length here is in millimetres on paper.

/** One box of the title block. Its corner is given from the title block's lower left. */
interface TitleCell {
  readonly label: string;
  readonly value: string;
  readonly corner: Vec2;
  readonly size: Vec2;
  /** A value that is too long for this height is made smaller. */
  readonly textHeight: number;
}

/** A sheet as it is printed: its viewports with their captions, its border and its title block. */
export function pageOfSheet(
  sheet: Sheet,
  projectedViewOf: (drawing: Drawing) => ProjectedView | undefined,
  inputs: DrawingInputs,
): Page {
  const size = sizeOfSheet(sheet);
  const { border, titleBlock } = sheetAreas(size);
  const withinBorder = expandRect(border, -0.01);
  const viewports = viewportsOn(inputs.records, sheet);
  const contents: DrawingItem[][] = [];
  const captions: Primitive[] = [];
  for (const viewport of viewports) {
    const drawing = drawingOf(inputs.records, viewport);
    if (!drawing) continue;
    const middle = viewport.at ?? scale2(size, 0.5);
    const placement = viewportPlacement(viewport, drawing, middle);
    const items = viewportItems(viewport, drawing, projectedViewOf(drawing), inputs);
    contents.push(items.map((item) => clipItem(placeItem(item, placement), withinBorder)));
    captions.push(...captionOf(viewport, middle));
  }
  const cells = titleCells(sheet, viewports, inputs).flatMap((cell) => cellPrimitives(cell, titleBlock));
  return {
    size,
    items: [
      ...contents.flat(),
      { layer: layerOf({}, 'SHEET'), primitives: [path(rectCorners(border), true)] },
      { layer: layerOf({}, 'SHEET-TEXT'), primitives: [...captions, ...cells] },
    ],
  };
}

/** The viewport's name, underlined, and below that its scale. */
function captionOf(viewport: Viewport, middle: Vec2): Primitive[] {
  const nameHeight = 3.5;
  const start = add2(centredRect(middle, sizeOnPaper(viewport)).min, [4, -5]);
  const underlineLength = Math.max(40, nameHeight * LETTER_WIDTH * viewport.name.length);
  return [
    text(viewport.name, start, nameHeight),
    path([add2(start, [0, -1.8]), add2(start, [underlineLength, -1.8])]),
    text(`1:${viewport.scale}`, add2(start, [0, -6]), 2.5),
  ];
}

function titleCells(sheet: Sheet, viewports: readonly Viewport[], { models }: DrawingInputs): TitleCell[] {
  const { project, building, address } = itemAt(models, 0).drawingFacts;
  const buildingAndAddress = [building, address].filter(Boolean).join(', ');
  const scales = [...new Set(viewports.map(({ scale }) => `1:${scale}`))].join(', ');
  const day = new Date(sheet.created).toISOString().slice(0, 'YYYY-MM-DD'.length);
  return [
    { label: 'PROJECT', value: project, corner: [0, 22], size: [100, 12], textHeight: 3.5 },
    { label: 'BUILDING', value: buildingAndAddress, corner: [100, 22], size: [80, 12], textHeight: 2.5 },
    { label: 'SHEET', value: sheet.label, corner: [0, 10], size: [140, 12], textHeight: 3.5 },
    { label: 'NUMBER', value: sheet.number, corner: [140, 0], size: [40, 22], textHeight: 7 },
    { label: 'SCALE', value: scales, corner: [0, 0], size: [40, 10], textHeight: 2.5 },
    { label: 'PAPER', value: sheet.paper, corner: [40, 0], size: [24, 10], textHeight: 2.5 },
    { label: 'DATE', value: day, corner: [64, 0], size: [30, 10], textHeight: 2.5 },
    { label: 'DRAWN BY', value: sheet.author ?? '', corner: [94, 0], size: [46, 10], textHeight: 2.5 },
  ];
}

/** A cell draws only its top and left sides. Its neighbours and the sheet's border give the others. */
function cellPrimitives(
  { label, value, corner, size, textHeight }: TitleCell,
  titleBlock: Rect,
): Primitive[] {
  const [width, height] = size;
  const lowerLeft = add2(titleBlock.min, corner);
  const primitives = [
    path([add2(lowerLeft, size), add2(lowerLeft, [0, height]), lowerLeft]),
    text(label, add2(lowerLeft, [2, height - 3.2]), 1.5),
  ];
  const words = value.replace(/\s+/g, ' ').slice(0, Math.floor(width / 1.2));
  if (!words) return primitives;
  const fittingHeight = Math.min(textHeight, (width - 4) / (LETTER_WIDTH * words.length));
  return [...primitives, text(words, add2(lowerLeft, [2, 2]), fittingHeight)];
}
