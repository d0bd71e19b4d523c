import { wrapText } from '../../src/formats/plot/text-layout';
import { FONT_FAMILY } from '../../src/ui/theme';
import type { TextWrapper } from './widgets';

export const FONT_WEIGHTS = { regular: '500', bold: '600' };

const measuringContext = document.createElement('canvas').getContext('2d');

export function measureTextWidth(text: string, fontSize: number, fontWeight: string): number {
  if (!measuringContext) throw new Error('This browser has no 2D canvas to measure text with.');
  measuringContext.font = `${fontWeight} ${fontSize}px ${FONT_FAMILY}`;
  return measuringContext.measureText(text).width;
}

/** Measures in bold, so that the lines fit in either weight. */
export const wrapPanelText: TextWrapper = (text, width, fontSize, mostLines) =>
  wrapText(text, width, mostLines, (part) => measureTextWidth(part, fontSize, FONT_WEIGHTS.bold));
