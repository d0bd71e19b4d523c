import { rgba } from '../../ifc/body';
import type { Tag } from './tags';

const BLACK = '#000000';

/** Every CAD program has these colours by number. 7 is black on paper and white on a dark screen. */
const INDEXED_COLORS = [
  { index: 1, hex: '#ff0000' },
  { index: 2, hex: '#ffff00' },
  { index: 3, hex: '#00ff00' },
  { index: 4, hex: '#00ffff' },
  { index: 5, hex: '#0000ff' },
  { index: 6, hex: '#ff00ff' },
  { index: 7, hex: BLACK },
  { index: 8, hex: '#808080' },
  { index: 254, hex: '#d6d6d6' },
];

export function nearestColorIndex(hex: string): number {
  const [red, green, blue] = rgba(hex);
  function distanceTo(indexed: { hex: string }): number {
    const other = rgba(indexed.hex);
    return Math.hypot(red - other[0], green - other[1], blue - other[2]);
  }
  return INDEXED_COLORS.reduce((nearest, each) => (distanceTo(each) < distanceTo(nearest) ? each : nearest))
    .index;
}

/** Gives the colour index and the true colour. A negative index says that a layer is off. */
export function colorTags(hex: string, isOff = false): Tag[] {
  const index = nearestColorIndex(hex);
  const indexTag: Tag = [62, isOff ? -index : index];
  // Black has no true colour, so that it still shows on a dark screen.
  if (hex === BLACK) return [indexTag];
  return [indexTag, [420, parseInt(hex.slice(1), 16)]];
}
