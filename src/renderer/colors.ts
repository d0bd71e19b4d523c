import type { Rgba } from '../ifc/body';

const byte = (value: number) => Math.round(Math.min(1, Math.max(0, value)) * 255);

/** Packs a colour into four bytes, in the order that a vertex attribute reads them. */
export function packColor(color: Rgba): number {
  return (byte(color[0]) | (byte(color[1]) << 8) | (byte(color[2]) << 16) | (byte(color[3]) << 24)) >>> 0;
}
