import { clipPath, plus, polar, type Rect, rectAround, rectHolds } from '../../geometry/math/rect';
import { clipRegion } from '../../geometry/math/regions';
import type { Vec2 } from '../../geometry/math/vector';
import { type DrawingItem, path, type Placement2D, type Primitive } from './primitives';
import { textCorners } from './text-layout';

function placePoint([x, y]: Vec2, { factor, angle, shift }: Placement2D): Vec2 {
  const [cos, sin] = angle === 0 ? [factor, 0] : [factor * Math.cos(angle), factor * Math.sin(angle)];
  return plus(shift, [x * cos - y * sin, x * sin + y * cos]);
}

export function placePrimitive(primitive: Primitive, placing: Placement2D): Primitive {
  const { factor, angle } = placing;
  const all = (points: readonly Vec2[]) => points.map((point) => placePoint(point, placing));
  if (primitive.kind === 'path') return { ...primitive, points: all(primitive.points) };
  if (primitive.kind === 'hatch')
    return {
      ...primitive,
      region: { outer: all(primitive.region.outer), holes: primitive.region.holes.map(all) },
    };
  const at = placePoint(primitive.at, placing);
  if (primitive.kind === 'text')
    return { ...primitive, at, height: primitive.height * factor, angle: primitive.angle + angle };
  return {
    ...primitive,
    at,
    radius: primitive.radius * factor,
    ...(primitive.kind === 'arc' && { from: primitive.from + angle }),
  };
}

export function placeItem(item: DrawingItem, placing: Placement2D): DrawingItem {
  const { dimension, stamp } = item;
  const place = (point: Vec2) => placePoint(point, placing);
  return {
    ...item,
    primitives: item.primitives.map((primitive) => placePrimitive(primitive, placing)),
    dimension: dimension && {
      ...dimension,
      from: place(dimension.from),
      to: place(dimension.to),
      through: place(dimension.through),
      measures:
        typeof dimension.measures === 'number'
          ? dimension.measures + placing.angle
          : place(dimension.measures),
    },
    stamp: stamp && {
      ...stamp,
      placing: {
        factor: stamp.placing.factor * placing.factor,
        angle: stamp.placing.angle + placing.angle,
        shift: place(stamp.placing.shift),
      },
    },
  };
}

/** As one open line. A text gives its box. */
export function traceOf(primitive: Primitive): readonly Vec2[] {
  if (primitive.kind === 'path')
    return primitive.closed ? [...primitive.points, primitive.points[0]!] : primitive.points;
  if (primitive.kind === 'hatch') return traceOf(path(primitive.region.outer, true));
  if (primitive.kind === 'text') return traceOf(path(textCorners(primitive), true));
  const { from, sweep } = primitive.kind === 'arc' ? primitive : { from: 0, sweep: 2 * Math.PI };
  const steps = Math.max(1, Math.ceil(sweep * (primitive.kind === 'arc' ? 10 : 3)));
  return Array.from({ length: steps + 1 }, (_, i) =>
    polar(primitive.at, from + (sweep * i) / steps, primitive.radius),
  );
}

export const extentOf = (items: readonly DrawingItem[]): Rect =>
  rectAround(items.flatMap(({ primitives }) => primitives.flatMap(traceOf)));

/** A dimension or a stamp that the edge passes through is left as plain lines. */
export function clipItem(item: DrawingItem, rect: Rect): DrawingItem {
  let isWhole = true;
  const primitives = item.primitives.flatMap((primitive): Primitive[] => {
    const trace = traceOf(primitive);
    if (trace.every((point) => rectHolds(rect, point))) return [primitive];
    isWhole = false;
    if (primitive.kind === 'hatch')
      return clipRegion(primitive.region, rect).map((region) => ({ ...primitive, region }));
    return primitive.kind === 'path' || primitive.kind === 'arc'
      ? clipPath(trace, rect).map((points) => path(points))
      : [];
  });
  return isWhole ? item : { layer: item.layer, color: item.color, primitives };
}
