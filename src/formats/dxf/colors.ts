import { rgba } from '../../ifc/body';
import { type Tag, tags } from './tags';

/** The colours that every CAD program has by number. 7 is black on paper and white on a dark screen. */
const INDEXED = {
  1: '#ff0000',
  2: '#ffff00',
  3: '#00ff00',
  4: '#00ffff',
  5: '#0000ff',
  6: '#ff00ff',
  7: '#000000',
  8: '#808080',
  254: '#d6d6d6',
};

export function colorIndex(hex: string): number {
  const distanceTo = (other: string) => Math.hypot(...rgba(hex).map((part, i) => part - rgba(other)[i]!));
  return Number(Object.entries(INDEXED).sort(([, a], [, b]) => distanceTo(a) - distanceTo(b))[0]![0]);
}

/** @param sign -1 for a layer that is off */
export const colorTags = (hex: string, sign = 1): Tag[] =>
  tags(62, sign * colorIndex(hex), ...(hex === INDEXED[7] ? [] : [420, parseInt(hex.slice(1), 16)]));
