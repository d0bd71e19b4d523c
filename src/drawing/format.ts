import { distance, type Vec3 } from '../geometry/vector';
import type { Clashes } from '../interaction/manipulation/clashes';
import type { Amount } from '../interaction/manipulation/drag';
import type { Markup } from '../review/records';

/** To the millimetre, and never with a minus before zero. */
const metres = (value: number) => (Math.round(value * 1000) / 1000 + 0).toFixed(3);

export const formatLength = (value: number): string => `${metres(value)} m`;

export const formatLevel = (value: number): string => (value >= 0.0005 ? '+' : '') + formatLength(value);

export function formatOffset(offset: Vec3): string {
  const parts = offset.flatMap((value, axis) =>
    Math.abs(value) < 0.0005 ? [] : `${'XYZ'[axis]} ${formatLevel(value)}`,
  );
  return parts.join(', ') || formatLength(0);
}

export const formatDegrees = (value: number): string => `${Number(value.toFixed(2)) + 0}°`;

export const formatFactor = (value: number): string => `× ${Number(value.toFixed(3))}`;

export const formatAmount = ({ kind, value }: Pick<Amount, 'kind' | 'value'>): string =>
  ({ length: formatLength, angle: formatDegrees, factor: formatFactor })[kind](value);

/** `1 clash`, `2 clashes`. */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`;

export function formatClashes({ elements, isComplete }: Clashes): string {
  if (elements.length === 0) return isComplete ? '' : 'Too much to check for clashes';
  return `${isComplete ? '' : 'At least '}${counted(elements.length, 'clash', 'clashes')}`;
}

export const markupText = (markup: Markup): string =>
  markup.type === 'note' ? markup.text : formatLength(distance(markup.from, markup.to));
