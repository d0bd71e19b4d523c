import type { Vec2 } from '../../geometry/math/vector';

/** A DXF file is a flat list of these: a group code and its value. */
export type Tag = readonly [code: number, value: string | number];

/** Hands out the hexadecimal handles that every object in the file needs. */
export class Handles {
  private count = 0x20;

  next(): string {
    return (this.count++).toString(16).toUpperCase();
  }
}

/** Pairs up a flat run of codes and values. */
export function tags(...flat: (string | number)[]): Tag[] {
  return flat.flatMap((code, i) => (i % 2 === 0 ? [[Number(code), flat[i + 1]!] as const] : []));
}

export const flatPoint = (code: number, [x, y]: Vec2): Tag[] => tags(code, x, code + 10, y);
export const point = (code: number, at: Vec2): Tag[] => [...flatPoint(code, at), [code + 20, 0]];
export const section = (name: string, body: Tag[]): Tag[] => [
  ...tags(0, 'SECTION', 2, name),
  ...body,
  [0, 'ENDSEC'],
];

export function formatTags(all: readonly Tag[]): string {
  const text = (value: Tag[1]) =>
    typeof value === 'number' ? value.toFixed(8).replace(/\.?0+$/, '') : value;
  return all.map(([code, value]) => `${String(code).padStart(3)}\r\n${text(value)}\r\n`).join('');
}
