import { distance, type Vec3 } from '../geometry/vector';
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

export const markupText = (markup: Markup): string =>
  markup.type === 'note' ? markup.text : formatLength(distance(markup.from, markup.to));
