import type { Vec3 } from '../../geometry/math/vector';
import { FOOT, INCH, type Units } from './units';

/** A length below this rounds to zero, in metres. */
const HALF_MILLIMETRE = 0.0005;

/** Works as `toFixed` does, but never puts a minus before zero. */
const fixed = (value: number, digits: number) =>
  (Math.round(value * 10 ** digits) / 10 ** digits + 0).toFixed(digits);

/** Rounds to the millimetre, or to the sixteenth of an inch. */
export function formatLength(value: number, { lengths }: Units): string {
  if (lengths === 'feet') return formatFeetAndInches(value);
  return lengths === 'metres' ? `${fixed(value, 3)} m` : `${fixed(1000 * value, 0)} mm`;
}

function formatFeetAndInches(metres: number): string {
  const sixteenths = Math.round((16 * Math.abs(metres)) / INCH);
  const feet = Math.floor(sixteenths / 192);
  const inches = Math.floor(sixteenths / 16) % 12;
  const remainder = sixteenths % 16;
  const hasFraction = remainder > 0;
  const parts: string[] = [];
  if (feet > 0) parts.push(`${feet}'`);
  if (inches > 0 || feet > 0 || !hasFraction) parts.push(`${inches}`);
  if (hasFraction) {
    // The lowest bit that is set is the greatest common divisor with 16.
    const divisor = remainder & -remainder;
    parts.push(`${remainder / divisor}/${16 / divisor}`);
  }
  const sign = metres < 0 && sixteenths > 0 ? '-' : '';
  return `${sign}${parts.join(' ')}"`;
}

export const formatLevel = (value: number, units: Units): string =>
  (value >= HALF_MILLIMETRE ? '+' : '') + formatLength(value, units);

export function formatOffset(offset: Vec3, units: Units): string {
  const parts = offset.flatMap((value, axis) =>
    Math.abs(value) < HALF_MILLIMETRE ? [] : `${'XYZ'[axis]} ${formatLevel(value, units)}`,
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
  if (gradient === 0) return 'Flat';
  if (gradient === Infinity) return 'Vertical';
  if (slopes === 'percent') return `${fixed(100 * gradient, 1)}%`;
  if (slopes === 'degrees') return `${fixed((Math.atan(gradient) * 180) / Math.PI, 1)}°`;
  return gradient <= 1 ? `1:${Number((1 / gradient).toFixed(2))}` : `${Number(gradient.toFixed(2))}:1`;
}

export const formatFactor = (value: number): string => `× ${Number(value.toFixed(3))}`;
