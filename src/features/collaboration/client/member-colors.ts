import { itemAt } from '../../../geometry/math/lists';
import type { Member } from '../protocol';

/** These are far apart in hue and dark enough for white text, and none is the selection's blue. */
const COLORS = [
  '#c2410c',
  '#0f766e',
  '#7e22ce',
  '#be185d',
  '#4d7c0f',
  '#a16207',
  '#0e7490',
  '#b91c1c',
  '#4338ca',
  '#57534e',
];

export const colorOfMember = ({ number }: Member): string => itemAt(COLORS, number % COLORS.length);
