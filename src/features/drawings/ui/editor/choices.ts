import { INK_COLORS } from '../../../markup';
import { SCALES } from '../../records';

export const DRAWING_COLORS = Object.entries({
  Black: '#000000',
  Grey: '#6e6e6e',
  'Pale grey': '#e4e4e4',
  ...INK_COLORS,
}).map(([name, color]) => [color, name] as const);

export const scaleChoices = (current: number): (readonly [number, string])[] =>
  [...new Set([...SCALES, 48, 96, current])].sort((a, b) => a - b).map((scale) => [scale, `1:${scale}`]);
