import { rectCorners } from '../../geometry/math/rect';
import type { Vec2 } from '../../geometry/math/vector';
import { polarOffset } from '../../geometry/math/vector2';
import type { TextPrimitive } from './primitives';

/** In heights of a capital letter. */
export const LETTER_WIDTH = 0.8;
/** In heights of a capital letter. */
export const LINE_PITCH = 5 / 3;
const LETTERS_IN_A_LINE = 36;
/** The Chinese, Japanese and Korean scripts follow this code point. */
const LAST_NARROW_LETTER = '\u2e7f';
/** A letter of those scripts counts as this many ordinary ones. */
const WIDE_LETTER = 1.7;

/** Few lines have more letters than this. */
const FIRST_GUESS = 64;

type MeasureText = (text: string) => number;

/** Breaks text into lines no wider than `width`, between words where it can. The last line may end in an ellipsis. */
export function wrapText(text: string, width: number, mostLines: number, measure: MeasureText): string[] {
  const lines: string[] = [];
  for (const paragraph of text.split(/\r?\n/)) {
    let rest = Array.from(paragraph);
    while (lines.length <= mostLines) {
      // Spaces at the end of a line need no room.
      const count = Math.max(
        1,
        countFitting(rest, (start) => measure(start.trimEnd()) <= width),
      );
      if (count >= rest.length) {
        lines.push(rest.join(''));
        break;
      }
      const breakAt = rest.lastIndexOf(' ', count - 1) + 1 || count;
      lines.push(rest.slice(0, breakAt).join('').trimEnd());
      rest = rest.slice(breakAt);
    }
  }
  if (lines.length <= mostLines) return lines;
  const overflowing = lines.slice(mostLines - 1, mostLines + 1).join(' ');
  return [...lines.slice(0, mostLines - 1), endWithEllipsis(overflowing, width, measure)];
}

function endWithEllipsis(text: string, width: number, measure: MeasureText): string {
  const letters = Array.from(text);
  const count = countFitting(letters, (start) => measure(`${start}…`) <= width);
  return `${letters.slice(0, count).join('').trimEnd()}…`;
}

/** Gives how many of the first letters fit. Measuring text is slow, so it doubles its guess and then bisects. */
function countFitting(letters: readonly string[], fits: (start: string) => boolean): number {
  let fitting = 0;
  let tooMany = Infinity;
  while (fitting < letters.length && fitting + 1 < tooMany) {
    const doubled = Math.min(letters.length, Math.max(FIRST_GUESS, 2 * fitting));
    const guess = tooMany === Infinity ? doubled : Math.floor((fitting + tooMany) / 2);
    if (fits(letters.slice(0, guess).join(''))) fitting = guess;
    else tooMany = guess;
  }
  return fitting;
}

const widthInLetters = (text: string) =>
  Array.from(text).reduce((sum, letter) => sum + (letter > LAST_NARROW_LETTER ? WIDE_LETTER : 1), 0);

/** Text on a drawing breaks by its count of letters, so it breaks the same in every view and file. */
export const wrapDrawingText = (text: string): string =>
  wrapText(text, LETTERS_IN_A_LINE, Infinity, widthInLetters).join('\n');

/** Estimates the rectangle that a text covers. */
export function textCorners({ text, at, align, height, angle }: TextPrimitive): Vec2[] {
  const lines = text.split('\n');
  const width = Math.max(...lines.map(widthInLetters)) * LETTER_WIDTH * height;
  const left = align === 'left' ? 0 : -width / 2;
  const top = height * (1 + LINE_PITCH * (lines.length - 1));
  const corners = rectCorners({ min: [left, 0], max: [left + width, top] });
  return corners.map(([x, y]) => polarOffset(polarOffset(at, angle, x), angle + Math.PI / 2, y));
}
