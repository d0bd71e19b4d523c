import { polar, rectCorners } from '../../geometry/math/rect';
import type { Vec2 } from '../../geometry/math/vector';
import type { TextPrimitive } from './primitives';

/** Breaks text into lines no wider than `width`, between words where it can. The last line may end in an ellipsis. */
export function wrapText(
  text: string,
  width: number,
  mostLines: number,
  measure: (text: string) => number,
): string[] {
  const lines: string[] = [];
  for (const paragraph of text.split(/\r?\n/)) {
    let line = '';
    for (const letter of paragraph) {
      if (line && letter !== ' ' && measure(line + letter) > width) {
        const split = line.lastIndexOf(' ') + 1 || line.length;
        lines.push(line.slice(0, split).trimEnd());
        line = line.slice(split);
      }
      if (lines.length > mostLines) break;
      line += letter;
    }
    lines.push(line);
  }
  if (lines.length <= mostLines) return lines;
  const last = Array.from(lines.slice(mostLines - 1, mostLines + 1).join(' '));
  while (last.length > 0 && measure(`${last.join('')}…`) > width) last.pop();
  return [...lines.slice(0, mostLines - 1), `${last.join('').trimEnd()}…`];
}

/** In heights of a capital letter. */
export const LETTER_WIDTH = 0.8;
/** In heights of a capital letter. */
export const LINE_PITCH = 5 / 3;
const LETTERS_IN_A_LINE = 36;

const lettersIn = (text: string) =>
  Array.from(text).reduce((sum, letter) => sum + (letter > '\u2e7f' ? 1.7 : 1), 0);

/** Text on a drawing breaks by its count of letters, so it breaks the same in every view and file. */
export const brokenUp = (text: string): string =>
  wrapText(text, LETTERS_IN_A_LINE, Infinity, lettersIn).join('\n');

/** About as much room as a text takes. */
export function textCorners({ text, at, align, height, angle }: TextPrimitive): Vec2[] {
  const lines = text.split('\n');
  const width = Math.max(...lines.map(lettersIn)) * LETTER_WIDTH * height;
  const left = align === 'left' ? 0 : -width / 2;
  const box = {
    min: [left, 0],
    max: [left + width, height * (1 + LINE_PITCH * (lines.length - 1))],
  } as const;
  return rectCorners(box).map(([x, y]) => polar(polar(at, angle, x), angle + Math.PI / 2, y));
}
