import { frameOf, toPlane, type PlaneFrame } from '../geometry/plane';
import { distance2 } from '../geometry/polygon';
import {
  addScaled,
  cross,
  dot,
  length,
  normalize,
  subtract,
  UP,
  type Vec2,
  type Vec3,
} from '../geometry/vector';
import type { Markup } from '../review/records';
import { markupText } from './format';
import type { Primitive } from './primitives';

/** 2.5 mm on paper at 1:50. */
export const MODEL_TEXT_HEIGHT = 0.125;

/** A markup as it looks when projected onto a plane. Every size follows from the text's height. */
export function markupPrimitives(markup: Markup, frame: PlaneFrame, textHeight: number): Primitive[] {
  const text = markupText(markup);
  if (markup.type === 'note') return leader(toPlane(frame, markup.at), text, textHeight);
  const [from, to] = [toPlane(frame, markup.from), toPlane(frame, markup.to)];
  return isEndOn(from, to) ? leader(from, text, textHeight) : dimension(from, to, text, textHeight);
}

/** A height, for one, is a single point on a plan. */
export const isEndOn = (from: Vec2, to: Vec2): boolean => distance2(from, to) < 1e-5;

/** The plane that holds a markup at its true size and faces a direction as nearly as it can. */
export function planeOfMarkup(markup: Markup, facing: Vec3): PlaneFrame {
  if (markup.type === 'note') return frameOf({ origin: markup.at, normal: facing });
  const right = normalize(subtract(markup.to, markup.from));
  const normal = [facing, cross(right, UP), frameOf({ origin: markup.from, normal: right }).up]
    .map((wish) => addScaled(wish, right, -dot(wish, right)))
    .find((square) => length(square) > 1e-3)!;
  return { origin: markup.from, right, normal: normalize(normal), up: cross(normalize(normal), right) };
}

function dimension(from: Vec2, to: Vec2, text: string, height: number): Primitive[] {
  const heading = Math.atan2(to[1] - from[1], to[0] - from[0]);
  // Text reads from below or from the right.
  const angle = Math.abs(heading - 1e-6) > Math.PI / 2 ? heading - Math.sign(heading) * Math.PI : heading;
  const step = (point: Vec2, direction: number, size: number): Vec2 => [
    point[0] + Math.cos(direction) * size * height,
    point[1] + Math.sin(direction) * size * height,
  ];
  const stroke = (end: Vec2, direction: number, size: number): Primitive => ({
    kind: 'path',
    points: [step(end, direction, -size), step(end, direction, size)],
    closed: false,
  });
  const middle: Vec2 = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  return [
    { kind: 'path', points: [from, to], closed: false },
    ...[from, to].flatMap((end) => [
      stroke(end, angle + Math.PI / 2, 0.6),
      stroke(end, angle + Math.PI / 4, 0.5),
    ]),
    { kind: 'text', text, at: step(middle, angle + Math.PI / 2, 0.5), align: 'centre', height, angle },
  ];
}

function leader([x, y]: Vec2, text: string, height: number): Primitive[] {
  const [elbow, end]: [Vec2, Vec2] = [
    [x + 1.6 * height, y + 2.6 * height],
    [x + 2.4 * height, y + 2.6 * height],
  ];
  return [
    { kind: 'path', points: [end, elbow, [x, y]], closed: false },
    { kind: 'dot', at: [x, y], radius: 0.32 * height },
    { kind: 'text', text, at: [end[0], end[1] - 0.5 * height], align: 'left', height, angle: 0 },
  ];
}
