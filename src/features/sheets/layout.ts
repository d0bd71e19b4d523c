import { centredRect, type Rect, rectContains, rectsOverlap } from '../../geometry/math/rect';
import type { Vec2 } from '../../geometry/math/vector';
import { add2, subtract2 } from '../../geometry/math/vector2';
import { type Records, recordsOfType } from '../../review/records';
import { sizeOnPaper, type Viewport } from '../drawings';
import { PAPERS, type Sheet } from './record';

// Every length here is in millimetres on paper.

/** The left margin is wider than the others, for binding. */
const BINDING_MARGIN = 20;
const MARGIN = 10;
/** The height that a viewport's caption takes below it. */
const CAPTION_HEIGHT = 12;
const GAP_BETWEEN_SHEETS = 30;
const TITLE_BLOCK_SIZE: Vec2 = [180, 34];
/** The search for a free place starts this far inside the border. */
const SEARCH_INSET = 2;
const SEARCH_STEP = 4;

export function sizeOfSheet({ paper, isPortrait }: Pick<Sheet, 'paper' | 'isPortrait'>): Vec2 {
  const [longSide, shortSide] = PAPERS[paper];
  return isPortrait ? [shortSide, longSide] : [longSide, shortSide];
}

/** Lays all the sheets out in one row, as the drawing editor shows them. */
export function layOutSheets(records: Records): { sheet: Sheet; rect: Rect }[] {
  let left = 0;
  return recordsOfType(records, 'sheet').map((sheet) => {
    const min: Vec2 = [left, 0];
    const max = add2(min, sizeOfSheet(sheet));
    left = max[0] + GAP_BETWEEN_SHEETS;
    return { sheet, rect: { min, max } };
  });
}

/** The border within the margins, and the title block in its lower right corner. */
export function sheetAreas(paperSize: Vec2): { border: Rect; titleBlock: Rect } {
  const border: Rect = { min: [BINDING_MARGIN, MARGIN], max: subtract2(paperSize, [MARGIN, MARGIN]) };
  const [right] = border.max;
  const [width, height] = TITLE_BLOCK_SIZE;
  return { border, titleBlock: { min: [right - width, MARGIN], max: [right, MARGIN + height] } };
}

const withCaption = ({ min, max }: Rect): Rect => ({ min: [min[0], min[1] - CAPTION_HEIGHT], max });

/** Finds the first place from the top left where a viewport and its caption meet nothing else, and gives its middle. */
export function findFreePlace(
  paperSize: Vec2,
  others: readonly Viewport[],
  [width, height]: Vec2,
): Vec2 | undefined {
  const { border, titleBlock } = sheetAreas(paperSize);
  const taken = [
    titleBlock,
    ...others.map((other) => withCaption(centredRect(other.at ?? [0, 0], sizeOnPaper(other)))),
  ];
  for (let top = border.max[1] - SEARCH_INSET; top > 0; top -= SEARCH_STEP) {
    for (let left = border.min[0] + SEARCH_INSET; left < border.max[0]; left += SEARCH_STEP) {
      const candidate = withCaption({ min: [left, top - height], max: [left + width, top] });
      const lowerRight: Vec2 = [candidate.max[0], candidate.min[1]];
      const isFree = rectContains(border, lowerRight) && !taken.some((rect) => rectsOverlap(rect, candidate));
      if (isFree) return [left + width / 2, top - height / 2];
    }
  }
  return undefined;
}

export const smallestPaperFor = (size: Vec2): Sheet['paper'] =>
  (['A4', 'A3', 'A2', 'A1'] as const).find((paper) => findFreePlace(PAPERS[paper], [], size)) ?? 'A0';
