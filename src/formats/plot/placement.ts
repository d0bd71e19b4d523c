import { itemAt } from '../../geometry/math/lists';
import { clipPath, type Rect, rectAround, rectContains } from '../../geometry/math/rect';
import { clipRegion } from '../../geometry/math/regions';
import type { Vec2 } from '../../geometry/math/vector';
import { add2, polarOffset } from '../../geometry/math/vector2';
import { type Dimension, type DrawingItem, path, type Placement2D, type Primitive } from './primitives';
import { textCorners } from './text-layout';

// A curve is traced with this many straight segments for each radian.
const ARC_SEGMENTS_PER_RADIAN = 10;
const DOT_SEGMENTS_PER_RADIAN = 3;

function placePoint([x, y]: Vec2, { factor, angle, shift }: Placement2D): Vec2 {
  const cos = angle === 0 ? factor : factor * Math.cos(angle);
  const sin = angle === 0 ? 0 : factor * Math.sin(angle);
  return add2(shift, [x * cos - y * sin, x * sin + y * cos]);
}

export function placePrimitive(primitive: Primitive, placement: Placement2D): Primitive {
  const { factor, angle } = placement;
  const placeAll = (points: readonly Vec2[]) => points.map((point) => placePoint(point, placement));
  if (primitive.kind === 'path') return { ...primitive, points: placeAll(primitive.points) };
  if (primitive.kind === 'hatch') {
    const { outer, holes } = primitive.region;
    return { ...primitive, region: { outer: placeAll(outer), holes: holes.map(placeAll) } };
  }
  const at = placePoint(primitive.at, placement);
  if (primitive.kind === 'text')
    return { ...primitive, at, height: primitive.height * factor, angle: primitive.angle + angle };
  const radius = primitive.radius * factor;
  if (primitive.kind === 'arc') return { ...primitive, at, radius, from: primitive.from + angle };
  return { ...primitive, at, radius };
}

export function placeItem(item: DrawingItem, placement: Placement2D): DrawingItem {
  const { dimension, blockReference } = item;
  return {
    ...item,
    primitives: item.primitives.map((primitive) => placePrimitive(primitive, placement)),
    dimension: dimension && placeDimension(dimension, placement),
    blockReference: blockReference && {
      ...blockReference,
      placing: composePlacements(blockReference.placing, placement),
    },
  };
}

function placeDimension(dimension: Dimension, placement: Placement2D): Dimension {
  const { from, to, through, measures } = dimension;
  return {
    ...dimension,
    from: placePoint(from, placement),
    to: placePoint(to, placement),
    through: placePoint(through, placement),
    measures: typeof measures === 'number' ? measures + placement.angle : placePoint(measures, placement),
  };
}

function composePlacements(inner: Placement2D, outer: Placement2D): Placement2D {
  return {
    factor: inner.factor * outer.factor,
    angle: inner.angle + outer.angle,
    shift: placePoint(inner.shift, outer),
  };
}

/** Gives a primitive's outline as one polyline. A closed one repeats its first point, and a text gives its box. */
export function polylineOf(primitive: Primitive): readonly Vec2[] {
  switch (primitive.kind) {
    case 'path':
      return primitive.closed ? closeLoop(primitive.points) : primitive.points;
    case 'hatch':
      return closeLoop(primitive.region.outer);
    case 'text':
      return closeLoop(textCorners(primitive));
    case 'arc':
      return arcPoints(
        primitive.at,
        primitive.radius,
        primitive.from,
        primitive.sweep,
        ARC_SEGMENTS_PER_RADIAN,
      );
    case 'dot':
      return arcPoints(primitive.at, primitive.radius, 0, 2 * Math.PI, DOT_SEGMENTS_PER_RADIAN);
  }
}

const closeLoop = (points: readonly Vec2[]): Vec2[] => [...points, itemAt(points, 0)];

function arcPoints(
  centre: Vec2,
  radius: number,
  from: number,
  sweep: number,
  segmentsPerRadian: number,
): Vec2[] {
  const segments = Math.max(1, Math.ceil(sweep * segmentsPerRadian));
  return Array.from({ length: segments + 1 }, (_, i) =>
    polarOffset(centre, from + (sweep * i) / segments, radius),
  );
}

export const extentOf = (items: readonly DrawingItem[]): Rect =>
  rectAround(items.flatMap(({ primitives }) => primitives.flatMap(polylineOf)));

/** A dimension or a block reference that the edge passes through is left as plain lines. */
export function clipItem(item: DrawingItem, rect: Rect): DrawingItem {
  let isWhole = true;
  const primitives = item.primitives.flatMap((primitive): Primitive[] => {
    const outline = polylineOf(primitive);
    if (outline.every((point) => rectContains(rect, point))) return [primitive];
    isWhole = false;
    if (primitive.kind === 'hatch')
      return clipRegion(primitive.region, rect).map((region) => ({ ...primitive, region }));
    if (primitive.kind === 'text' || primitive.kind === 'dot') return [];
    return clipPath(outline, rect).map((points) => path(points));
  });
  return isWhole ? item : { layer: item.layer, color: item.color, primitives };
}
