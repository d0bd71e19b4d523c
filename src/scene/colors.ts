import type { Rgba } from '../ifc/body';

/** `#rrggbb` as numbers from 0 to 1. */
export function rgba(hex: string, opacity = 1): Rgba {
  const channel = (at: number) => parseInt(hex.slice(at, at + 2), 16) / 255;
  return [channel(1), channel(3), channel(5), opacity];
}

/** Four bytes in the order that a vertex attribute reads them. */
export function packColor([red, green, blue, opacity]: Rgba): number {
  const byte = (value: number) => Math.round(Math.min(1, Math.max(0, value)) * 255);
  return (byte(red) | (byte(green) << 8) | (byte(blue) << 16) | (byte(opacity) << 24)) >>> 0;
}
