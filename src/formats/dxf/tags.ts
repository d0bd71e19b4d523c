import type { Vec2 } from '../../geometry/math/vector';

/** A DXF file is a flat list of tags. Each is a group code and its value. */
export type Tag = readonly [code: number, value: string | number];

/** Hands out the hexadecimal handles that every object in the file needs. */
export class HandleAllocator {
  private nextNumber = 0x20;

  next(): string {
    const handle = this.nextNumber.toString(16).toUpperCase();
    this.nextNumber++;
    return handle;
  }
}

/** Every object starts with its type, its handle and its owner's handle. */
export const objectStart = (type: string, handle: string, owner: string): Tag[] => [
  [0, type],
  [5, handle],
  [330, owner],
];

/** The tags after this marker are those of the named class. */
export const subclass = (name: string): Tag => [100, name];

/** `code` is that of x. The code of y is ten more, and that of z twenty more. */
export const point2d = (code: number, [x, y]: Vec2): Tag[] => [
  [code, x],
  [code + 10, y],
];

export const point3d = (code: number, at: Vec2, z = 0): Tag[] => [...point2d(code, at), [code + 20, z]];

export const section = (name: string, body: Tag[]): Tag[] => [
  [0, 'SECTION'],
  [2, name],
  ...body,
  [0, 'ENDSEC'],
];

export function formatTags(tags: readonly Tag[]): string {
  return tags.map(([code, value]) => `${String(code).padStart(3)}\r\n${formatTagValue(value)}\r\n`).join('');
}

function formatTagValue(value: string | number): string {
  return typeof value === 'number' ? value.toFixed(8).replace(/\.?0+$/, '') : value;
}
