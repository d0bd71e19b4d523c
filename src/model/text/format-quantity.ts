import type { Vec3 } from '../../geometry/math/vector';
import { FOOT, INCH, type Units } from './units';

/** Never with a minus before zero. */
const fixed = (value: number, digits: number) =>
  (Math.round(value * 10 ** digits) / 10 ** digits + 0).toFixed(digits);

/** To the millimetre, or to the sixteenth of an inch. */
export function formatLength(value: number, { lengths }: Units): string {
  if (lengths !== 'feet')
    return lengths === 'metres' ? `${fixed(value, 3)} m` : `${fixed(1000 * value, 0)} mm`;
  const sixteenths = Math.round((16 * Math.abs(value)) / INCH);
  const feet = Math.floor(sixteenths / 192);
  const inches = Math.floor(sixteenths / 16) % 12;
  const rest = sixteenths % 16;
  // The lowest bit that is set is what the fraction cancels by.
  const fraction = rest > 0 ? `${rest / (rest & -rest)}/${16 / (rest & -rest)}` : '';
  const parts = [feet > 0 && `${feet}'`, (inches > 0 || feet > 0 || !fraction) && `${inches}`, fraction];
  return `${value < 0 && sixteenths > 0 ? '-' : ''}${parts.filter(Boolean).join(' ')}"`;
}

export const formatLevel = (value: number, units: Units): string =>
  (value >= 0.0005 ? '+' : '') + formatLength(value, units);

export function formatOffset(offset: Vec3, units: Units): string {
  const parts = offset.flatMap((value, axis) =>
    Math.abs(value) < 0.0005 ? [] : `${'XYZ'[axis]} ${formatLevel(value, units)}`,
  );
  return parts.join(', ') || formatLength(0, units);
}

export const formatArea = (value: number, { lengths }: Units): string =>
  lengths === 'feet' ? `${fixed(value / FOOT ** 2, 2)} ft²` : `${fixed(value, 3)} m²`;

export const formatVolume = (value: number, { lengths }: Units): string =>
  lengths === 'feet' ? `${fixed(value / FOOT ** 3, 2)} ft³` : `${fixed(value, value < 0.1 ? 5 : 3)} m³`;

export const formatDegrees = (value: number): string => `${Number(value.toFixed(2)) + 0}°`;

/** @param gradient rise over run */
export function formatSlope(gradient: number, { slopes }: Units): string {
  if (gradient === 0 || gradient === Infinity) return gradient === 0 ? 'Flat' : 'Vertical';
  if (slopes === 'percent') return `${fixed(100 * gradient, 1)}%`;
  if (slopes === 'degrees') return `${fixed((Math.atan(gradient) * 180) / Math.PI, 1)}°`;
  return gradient <= 1 ? `1:${Number((1 / gradient).toFixed(2))}` : `${Number(gradient.toFixed(2))}:1`;
}

export const formatFactor = (value: number): string => `× ${Number(value.toFixed(3))}`;
