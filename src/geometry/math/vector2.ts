import type { Vec2 } from './vector';

/** Gives `a + b * factor`. */
export const add2 = (a: Vec2, b: Vec2, factor = 1): Vec2 => [a[0] + b[0] * factor, a[1] + b[1] * factor];
export const subtract2 = (a: Vec2, b: Vec2): Vec2 => add2(a, b, -1);
export const scale2 = (a: Vec2, factor: number): Vec2 => [a[0] * factor, a[1] * factor];
export const midpoint2 = (a: Vec2, b: Vec2): Vec2 => scale2(add2(a, b), 0.5);
export const dot2 = (a: Vec2, b: Vec2): number => a[0] * b[0] + a[1] * b[1];
export const distance2 = (a: Vec2, b: Vec2): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

/** Gives the direction from one point to another, in radians anticlockwise from the x axis. */
export const angleFrom = (from: Vec2, to: Vec2): number => Math.atan2(to[1] - from[1], to[0] - from[0]);

/** Gives the point at a distance from another, in a direction that is given in radians. */
export const polarOffset = (from: Vec2, angle: number, distance: number): Vec2 =>
  add2(from, [Math.cos(angle), Math.sin(angle)], distance);
