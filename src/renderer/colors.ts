import type { Rgba } from '../ifc/body';

/** Packs a colour into four bytes, in the order that a vertex attribute reads them. */
export function packColor([red, green, blue, opacity]: Rgba): number {
  const byte = (value: number) => Math.round(Math.min(1, Math.max(0, value)) * 255);
  return (byte(red) | (byte(green) << 8) | (byte(blue) << 16) | (byte(opacity) << 24)) >>> 0;
}
