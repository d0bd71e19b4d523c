import { wrapText } from '../../src/formats/plot/text-layout';
import { context2dOf } from '../../src/renderer/gpu/canvas-texture';
import { FONT_FAMILY } from '../../src/ui/theme';
import type { TextWrapper } from './widgets';

export const FONT_WEIGHTS = { regular: '500', bold: '600' };
const MOST_CACHED = 4000;

const measuringContext = context2dOf(document.createElement('canvas'));
let currentFont = '';

// A panel is laid out again for each key and each scroll step, with nearly the same texts.
const widths = new Map<string, number>();
const wrappedTexts = new Map<string, string[]>();
document.fonts.addEventListener('loadingdone', () => {
  widths.clear();
  wrappedTexts.clear();
  currentFont = '';
});

function cached<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
  const known = cache.get(key);
  if (known !== undefined) return known;
  if (cache.size >= MOST_CACHED) cache.clear();
  const value = make();
  cache.set(key, value);
  return value;
}

function measure(text: string, fontSize: number, fontWeight: string): number {
  const font = `${fontWeight} ${fontSize}px ${FONT_FAMILY}`;
  if (font !== currentFont) measuringContext.font = font;
  currentFont = font;
  return measuringContext.measureText(text).width;
}

export const measureTextWidth = (text: string, fontSize: number, fontWeight: string): number =>
  cached(widths, `${fontWeight} ${fontSize} ${text}`, () => measure(text, fontSize, fontWeight));

/** Measures in bold, so that the lines fit in either weight. */
export const wrapPanelText: TextWrapper = (text, width, fontSize, mostLines) =>
  cached(wrappedTexts, `${width} ${fontSize} ${mostLines} ${text}`, () =>
    wrapText(text, width, mostLines, (part) => measure(part, fontSize, FONT_WEIGHTS.bold)),
  );
