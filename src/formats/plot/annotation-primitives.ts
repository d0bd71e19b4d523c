import type { AnnotationShape } from '../../geometry/annotation-shape';
import { type PlaneFrame, planeFrameOf, toPlane } from '../../geometry/math/plane';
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
import { angleFrom, distance2, midpoint2 } from '../../geometry/math/vector2';
import { path, type Primitive, text } from './primitives';

/** In metres. It is 2.5 mm on paper at 1:50. */
export const MODEL_TEXT_HEIGHT = 0.125;
/** In text heights. */
const DOT_RADIUS = 0.32;

/** Projects an annotation shape onto a plane. Every size follows from the text's height. */
export function shapePrimitives(shape: AnnotationShape, frame: PlaneFrame, height: number): Primitive[] {
  if (shape.kind === 'path') return [path(shape.points.map((point) => toPlane(frame, point)))];
  const [start, end = start] = shape.points;
  const from = toPlane(frame, start);
  const to = toPlane(frame, end);
  if (shape.kind === 'label') return [text(shape.text, from, height, 'centre')];
  if (shape.kind === 'level') return levelMark(from, shape.text, height);
  if (!isEndOn(from, to)) return labelledLine(from, to, shape.text, height, shape.kind === 'arrow');
  return shape.text ? leader(from, shape.text, height) : [dotAt(from, height)];
}

/** Whether a line projects to a single point, as a height does on a plan. */
export const isEndOn = (from: Vec2, to: Vec2): boolean => distance2(from, to) < 1e-5;

/** Gives the plane that holds a shape at its true size and faces a direction as nearly as it can. */
export function planeOfShape({ points: [origin, end] }: AnnotationShape, facing: Vec3): PlaneFrame {
  if (!end || length(subtract(end, origin)) === 0) return planeFrameOf({ origin, normal: facing });
  const right = normalize(subtract(end, origin));
  const squareToLine = (direction: Vec3) => addScaled(direction, right, -dot(direction, right));
  const preferred = [facing, cross(right, UP)]
    .map(squareToLine)
    .find((candidate) => length(candidate) > 1e-3);
  const normal = normalize(preferred ?? squareToLine(planeFrameOf({ origin, normal: right }).up));
  return { origin, right, normal, up: cross(normal, right) };
}

const dotAt = (at: Vec2, height: number): Primitive => ({ kind: 'dot', at, radius: DOT_RADIUS * height });

/** Makes a line with a label over it, and either a tick at each end or an arrowhead at its second. */
function labelledLine(from: Vec2, to: Vec2, label: string, height: number, isArrow: boolean): Primitive[] {
  const heading = angleFrom(from, to);
  // Text reads from below or from the right.
  const isUpsideDown = Math.abs(heading - 1e-6) > Math.PI / 2;
  const textAngle = isUpsideDown ? heading - Math.sign(heading) * Math.PI : heading;
  const step = (point: Vec2, direction: number, textHeights: number): Vec2 => [
    point[0] + Math.cos(direction) * textHeights * height,
    point[1] + Math.sin(direction) * textHeights * height,
  ];
  const strokeThrough = (point: Vec2, direction: number, halfLength: number) =>
    path([step(point, direction, -halfLength), step(point, direction, halfLength)]);

  const primitives = [path([from, to])];
  if (isArrow) {
    primitives.push(path([step(to, heading + 0.4, -1.2), to, step(to, heading - 0.4, -1.2)]));
  } else {
    for (const end of [from, to])
      primitives.push(
        strokeThrough(end, textAngle + Math.PI / 2, 0.6),
        strokeThrough(end, textAngle + Math.PI / 4, 0.5),
      );
  }
  if (label) {
    const at = step(midpoint2(from, to), textAngle + Math.PI / 2, 0.5);
    primitives.push(text(label, at, height, 'centre', textAngle));
  }
  return primitives;
}

/** Makes a triangle that stands on its tip, with the level on a line above it. */
export function levelMark([x, y]: Vec2, label: string, height: number): Primitive[] {
  const halfWidth = 0.55 * height;
  const top = y + 0.95 * height;
  const outline: Vec2[] = [
    [x + halfWidth, top],
    [x, y],
    [x - halfWidth, top],
    [x + 3 * height, top],
  ];
  return [path(outline), text(label, [x + halfWidth, top + 0.35 * height], height)];
}

function leader(target: Vec2, label: string, height: number): Primitive[] {
  const [x, y] = target;
  const elbow: Vec2 = [x + 1.6 * height, y + 2.6 * height];
  const end: Vec2 = [x + 2.4 * height, y + 2.6 * height];
  return [
    path([end, elbow, target]),
    dotAt(target, height),
    text(label, [end[0], end[1] - 0.5 * height], height),
  ];
}
