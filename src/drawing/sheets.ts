import { toPlane } from '../geometry/plane';
import {
  grown,
  minus,
  plus,
  rectAbout,
  rectCentre,
  rectCorners,
  rectHolds,
  rectsMeet,
  times,
  type Rect,
} from '../geometry/rect';
import type { Vec2 } from '../geometry/vector';
import { PAPERS, type Drawing, type Sheet, type Viewport } from '../review/drafting';
import { recordsOfType, type Records } from '../review/records';
import { itemsOf, type Sources } from './drawing-items';
import { dayOf } from './format';
import { frameOfDrawing } from './frames';
import { layerOf } from './layers';
import { clipItem, placeItem } from './placing';
import { path, text, type DrawingItem, type Placing, type Primitive } from './primitives';
import type { Survey } from './survey';
import { LETTER_WIDTH } from './text-lines';

/** One piece of paper, in millimetres from its lower left. */
export interface Page {
  readonly size: Vec2;
  readonly items: readonly DrawingItem[];
}

const BINDING = 20;
const BORDER = 10;
const CAPTION = 12;
const BETWEEN_SHEETS = 30;
const TITLE_BLOCK: Vec2 = [180, 34];

export const sizeOfSheet = ({ paper, isPortrait }: Pick<Sheet, 'paper' | 'isPortrait'>): Vec2 =>
  isPortrait ? [PAPERS[paper][1], PAPERS[paper][0]] : PAPERS[paper];
export const sizeOnPaper = ({ width, height, scale }: Pick<Viewport, 'width' | 'height' | 'scale'>): Vec2 =>
  times([width, height], 1000 / scale);
export const viewportsOn = (records: Records, { id }: Sheet): Viewport[] =>
  recordsOfType(records, 'viewport').filter(({ sheet }) => sheet === id);
/** On its drawing, in metres. */
export const cropOf = (viewport: Viewport, drawing: Drawing): Rect =>
  rectAbout(toPlane(frameOfDrawing(drawing), viewport.centre), [viewport.width, viewport.height]);

export function drawingOf(
  records: Records,
  { drawing: id }: { readonly drawing: string },
): Drawing | undefined {
  const drawing = records.get(id);
  return drawing?.type === 'drawing' ? drawing : undefined;
}

/** From its drawing to the paper, on which its middle is at a point. */
export function placingOf(viewport: Viewport, drawing: Drawing, at: Vec2): Placing {
  const factor = 1000 / viewport.scale;
  return { factor, angle: 0, shift: plus(at, rectCentre(cropOf(viewport, drawing)), -factor) };
}

export const viewportItems = (
  viewport: Viewport,
  drawing: Drawing,
  survey: Survey | undefined,
  sources: Sources,
): DrawingItem[] =>
  itemsOf(drawing, survey, sources, viewport.scale).map((item) => clipItem(item, cropOf(viewport, drawing)));

/** Where each sheet lies on the board. */
export function boardOf(records: Records): { sheet: Sheet; rect: Rect }[] {
  let left = -BETWEEN_SHEETS;
  return recordsOfType(records, 'sheet').map((sheet) => {
    const min: Vec2 = [left + BETWEEN_SHEETS, 0];
    const max = plus(min, sizeOfSheet(sheet));
    left = max[0];
    return { sheet, rect: { min, max } };
  });
}

function areasOf(size: Vec2): { inner: Rect; titleBlock: Rect } {
  const inner: Rect = { min: [BINDING, BORDER], max: minus(size, [BORDER, BORDER]) };
  return {
    inner,
    titleBlock: {
      min: [inner.max[0] - TITLE_BLOCK[0], BORDER],
      max: [inner.max[0], BORDER + TITLE_BLOCK[1]],
    },
  };
}

/** The first place from the top left where a viewport and its caption meet nothing else. */
export function freePlace(
  paperSize: Vec2,
  others: readonly Viewport[],
  [width, height]: Vec2,
): Vec2 | undefined {
  const { inner, titleBlock } = areasOf(paperSize);
  const withCaption = ({ min, max }: Rect): Rect => ({ min: [min[0], min[1] - CAPTION], max });
  const taken = [
    titleBlock,
    ...others.map((other) => withCaption(rectAbout(other.at ?? [0, 0], sizeOnPaper(other)))),
  ];
  for (let top = inner.max[1] - 2; top > 0; top -= 4) {
    for (let left = inner.min[0] + 2; left < inner.max[0]; left += 4) {
      const wanted = withCaption({ min: [left, top - height], max: [left + width, top] });
      if (rectHolds(inner, [wanted.max[0], wanted.min[1]]) && !taken.some((rect) => rectsMeet(rect, wanted)))
        return [left + width / 2, top - height / 2];
    }
  }
  return undefined;
}

export const smallestPaperFor = (size: Vec2): Sheet['paper'] =>
  (['A4', 'A3', 'A2', 'A1'] as const).find((paper) => freePlace(PAPERS[paper], [], size)) ?? 'A0';

export function pageOfSheet(
  sheet: Sheet,
  surveyOf: (drawing: Drawing) => Survey | undefined,
  sources: Sources,
): Page {
  const size = sizeOfSheet(sheet);
  const viewports = viewportsOn(sources.records, sheet);
  const { inner, titleBlock } = areasOf(size);
  const captions: Primitive[] = [];
  const contents = viewports.flatMap((viewport) => {
    const drawing = drawingOf(sources.records, viewport);
    const at = viewport.at ?? times(size, 0.5);
    if (!drawing) return [];
    const start = plus(rectAbout(at, sizeOnPaper(viewport)).min, [4, -5]);
    captions.push(
      text(viewport.name, start, 3.5),
      path([
        plus(start, [0, -1.8]),
        plus(start, [Math.max(40, 3.5 * LETTER_WIDTH * viewport.name.length), -1.8]),
      ]),
      text(`1:${viewport.scale}`, plus(start, [0, -6]), 2.5),
    );
    return viewportItems(viewport, drawing, surveyOf(drawing), sources).map((item) =>
      placeItem(item, placingOf(viewport, drawing, at)),
    );
  });
  const cell = (
    left: number,
    bottom: number,
    width: number,
    height: number,
    label: string,
    value: string,
    textSize = 2.5,
  ): Primitive[] => {
    const min = plus(titleBlock.min, [left, bottom]);
    const words = value.replace(/\s+/g, ' ').slice(0, Math.floor(width / 1.2));
    const fitting = Math.min(textSize, (width - 4) / (LETTER_WIDTH * words.length));
    return [
      path([plus(min, [width, height]), plus(min, [0, height]), min]),
      text(label, plus(min, [2, height - 3.2]), 1.5),
      ...(words ? [text(words, plus(min, [2, 2]), fitting)] : []),
    ];
  };
  const scales = [...new Set(viewports.map(({ scale }) => `1:${scale}`))].join(', ');
  const titles = sources.models[0]!.drawingFacts;
  const block = [
    ...cell(0, 22, 100, 12, 'PROJECT', titles.project, 3.5),
    ...cell(100, 22, 80, 12, 'BUILDING', [titles.building, titles.address].filter(Boolean).join(', ')),
    ...cell(0, 10, 140, 12, 'SHEET', sheet.label, 3.5),
    ...cell(140, 0, 40, 22, 'NUMBER', sheet.number, 7),
    ...cell(0, 0, 40, 10, 'SCALE', scales),
    ...cell(40, 0, 24, 10, 'PAPER', sheet.paper),
    ...cell(64, 0, 30, 10, 'DATE', dayOf(new Date(sheet.created).toISOString())!),
    ...cell(94, 0, 46, 10, 'DRAWN BY', sheet.author ?? ''),
  ];
  return {
    size,
    items: [
      ...contents.map((item) => clipItem(item, grown(inner, -0.01))),
      { layer: layerOf({}, 'SHEET'), primitives: [path(rectCorners(inner), true)] },
      { layer: layerOf({}, 'SHEET-TEXT'), primitives: [...captions, ...block] },
    ],
  };
}

/** A drawing or a viewport alone, on paper of just its size. */
export function pageOfItems(items: readonly DrawingItem[], { min, max }: Rect, scale: number): Page {
  const factor = 1000 / scale;
  return {
    size: times(minus(max, min), factor),
    items: items.map((item) => placeItem(item, { factor, angle: 0, shift: times(min, -factor) })),
  };
}
