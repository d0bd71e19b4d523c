import type { Page } from '../../formats/plot/page';
import { clipItem, placeItem } from '../../formats/plot/placement';
import { path, type Primitive, text } from '../../formats/plot/primitives';
import { LETTER_WIDTH } from '../../formats/plot/text-layout';
import {
  grown,
  minus,
  plus,
  type Rect,
  rectAbout,
  rectCorners,
  rectHolds,
  rectsMeet,
  times,
} from '../../geometry/math/rect';
import type { Vec2 } from '../../geometry/math/vector';
import { dayOf } from '../../model/text/words';
import { type Records, recordsOfType } from '../../review/records';
import {
  type Drawing,
  drawingOf,
  type DrawingSources,
  layerOf,
  placingOf,
  type ProjectedView,
  sizeOnPaper,
  type Viewport,
  viewportItems,
} from '../drawings';
import { PAPERS, type Sheet, viewportsOn } from './record';

const BINDING = 20;
const BORDER = 10;
const CAPTION = 12;
const BETWEEN_SHEETS = 30;
const TITLE_BLOCK: Vec2 = [180, 34];

export const sizeOfSheet = ({ paper, isPortrait }: Pick<Sheet, 'paper' | 'isPortrait'>): Vec2 =>
  isPortrait ? [PAPERS[paper][1], PAPERS[paper][0]] : PAPERS[paper];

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
  projectedViewOf: (drawing: Drawing) => ProjectedView | undefined,
  sources: DrawingSources,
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
    return viewportItems(viewport, drawing, projectedViewOf(drawing), sources).map((item) =>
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
