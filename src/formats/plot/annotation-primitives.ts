import type { AnnotationShape } from '../../geometry/annotation-shape';
import { frameOf, type PlaneFrame, toPlane } from '../../geometry/math/plane';
import { distance2 } from '../../geometry/math/polygon';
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
} from '../../geometry/math/vector';
import type { Primitive } from './primitives';

/** 2.5 mm on paper at 1:50. */
export const MODEL_TEXT_HEIGHT = 0.125;

/** A piece of a markup as it looks when projected onto a plane. Every size follows from the text's height. */
export function shapePrimitives(piece: AnnotationShape, frame: PlaneFrame, height: number): Primitive[] {
  const points = piece.points.map((point) => toPlane(frame, point));
  if (piece.kind === 'path') return [{ kind: 'path', points, closed: false }];
  const [from, to = from] = points as [Vec2, Vec2?];
  const { text } = piece;
  if (piece.kind === 'label') return [{ kind: 'text', text, at: from, align: 'centre', height, angle: 0 }];
  if (piece.kind === 'level') return levelMark(from, text, height);
  if (isEndOn(from, to))
    return text ? leader(from, text, height) : [{ kind: 'dot', at: from, radius: 0.32 * height }];
  return marked(from, to, text, height, piece.kind === 'arrow');
}

/** A height, for one, is a single point on a plan. */
export const isEndOn = (from: Vec2, to: Vec2): boolean => distance2(from, to) < 1e-5;

/** The plane that holds a piece at its true size and faces a direction as nearly as it can. */
export function planeOfShape({ points: [from, to] }: AnnotationShape, facing: Vec3): PlaneFrame {
  const origin = from;
  if (!to || length(subtract(to, origin)) === 0) return frameOf({ origin, normal: facing });
  const right = normalize(subtract(to, origin));
  const normal = [facing, cross(right, UP), frameOf({ origin, normal: right }).up]
    .map((wish) => addScaled(wish, right, -dot(wish, right)))
    .find((square) => length(square) > 1e-3)!;
  return { origin, right, normal: normalize(normal), up: cross(normalize(normal), right) };
}

/** A line with text over it, and either a tick at each end or a head at its second. */
function marked(from: Vec2, to: Vec2, text: string, height: number, isArrow: boolean): Primitive[] {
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
  const head = [step(to, heading + 0.4, -1.2), to, step(to, heading - 0.4, -1.2)];
  const ends: Primitive[] = isArrow
    ? [{ kind: 'path', points: head, closed: false }]
    : [from, to].flatMap((end) => [
        stroke(end, angle + Math.PI / 2, 0.6),
        stroke(end, angle + Math.PI / 4, 0.5),
      ]);
  const label = {
    kind: 'text',
    text,
    at: step(middle, angle + Math.PI / 2, 0.5),
    align: 'centre',
    height,
    angle,
  } as const;
  return [{ kind: 'path', points: [from, to], closed: false }, ...ends, ...(text ? [label] : [])];
}

/** A triangle that stands on its tip, with the level on a line above it. */
export function levelMark([x, y]: Vec2, text: string, height: number): Primitive[] {
  const half = 0.55 * height;
  const top = y + 0.95 * height;
  const points: Vec2[] = [
    [x + half, top],
    [x, y],
    [x - half, top],
    [x + 3 * height, top],
  ];
  return [
    { kind: 'path', points, closed: false },
    { kind: 'text', text, at: [x + half, top + 0.35 * height], align: 'left', height, angle: 0 },
  ];
}

function leader([x, y]: Vec2, text: string, height: number): Primitive[] {
  const elbow: Vec2 = [x + 1.6 * height, y + 2.6 * height];
  const end: Vec2 = [x + 2.4 * height, y + 2.6 * height];
  return [
    { kind: 'path', points: [end, elbow, [x, y]], closed: false },
    { kind: 'dot', at: [x, y], radius: 0.32 * height },
    { kind: 'text', text, at: [end[0], end[1] - 0.5 * height], align: 'left', height, angle: 0 },
  ];
}
