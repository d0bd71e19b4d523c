import { itemAt } from '../../geometry/math/lists';
import { fromPlane, planeFrameOf } from '../../geometry/math/plane';
import {
  type ClosestApproach,
  closestApproachToPoint,
  closestApproachToSegment,
  distanceToPlane,
  pointOnRay,
  type Ray,
  type RayTolerance,
  toleranceAt,
} from '../../geometry/math/ray';
import { addScaled, cross, dot, type Segment, subtract, type Vec3 } from '../../geometry/math/vector';
import { pixelSizeAt, towardsEye, type Viewpoint } from '../navigation/viewpoint';
import type { Handle } from './handle';

/**
 * A handle at the size that it has for one viewer. Both rendering and hit testing use it.
 * `pixel` is the size of one pixel of the interface at the handle, in metres.
 */
export type HandleShape = { readonly pixel: number } & (
  | { readonly kind: 'shaft'; readonly shaft: Segment }
  | {
      readonly kind: 'square';
      readonly corner: Vec3;
      readonly axes: readonly [Vec3, Vec3];
      readonly size: number;
    }
  | { readonly kind: 'spot'; readonly at: Vec3; readonly radius: number }
  | { readonly kind: 'ring'; readonly arcs: readonly Segment[] }
);

/** Where each kind of shaft starts and ends along its axis, in pixels of the interface. */
const SHAFT_SPANS = { arrow: [18, 104], knob: [18, 96], stub: [10, 46] } as const;
/** In pixels of the interface. */
const SPOT_RADII = { disc: 9, cube: 9, pad: 7, dot: 6 };
/** In pixels of the interface. */
export const RING_RADII = { ring: 84, halo: 102 };
/** In pixels of the interface. */
const SQUARE = { start: 32, size: 24 };
/** This many pixels beside what is drawn still count as on it, besides the pointer's own tolerance. */
const HIT_MARGIN = 6;
const RING_SEGMENTS = 72;
/** An axis that is seen more nearly end-on than this cannot be dragged with any control. */
const END_ON = Math.cos((8 * Math.PI) / 180);
/** A plane that is seen more nearly edge-on than this cannot be dragged with any control. */
const EDGE_ON = { square: Math.sin((12 * Math.PI) / 180), spot: Math.sin((4 * Math.PI) / 180) };

/** Returns undefined when the viewer sees the handle from where it cannot be used. */
export function handleShapeOf(handle: Handle, viewer: Viewpoint): HandleShape | undefined {
  const { style, origin, axes, outline = [] } = handle;
  const pixel = pixelSizeAt(viewer, origin);
  const toEye = towardsEye(viewer, origin);
  if (style === 'none') return undefined;
  if (style === 'border') return { kind: 'ring', arcs: closedSegments(outline), pixel };
  if (style === 'ring' || style === 'halo') {
    return { kind: 'ring', arcs: nearHalfOfRing(handle, RING_RADII[style] * pixel, toEye), pixel };
  }
  if (isForeshortened(handle, toEye)) return undefined;
  if (style === 'arrow' || style === 'knob' || style === 'stub') {
    const [from, to] = SHAFT_SPANS[style];
    const shaft: Segment = [addScaled(origin, axes[0], from * pixel), addScaled(origin, axes[0], to * pixel)];
    return { kind: 'shaft', shaft, pixel };
  }
  if (style !== 'square') return { kind: 'spot', at: origin, radius: SPOT_RADII[style] * pixel, pixel };
  if (axes.length !== 2) return undefined;
  const corner = axes.reduce((point, axis) => addScaled(point, axis, SQUARE.start * pixel), origin);
  return { kind: 'square', corner, axes, size: SQUARE.size * pixel, pixel };
}

const closedSegments = (points: readonly Vec3[]): Segment[] =>
  points.map((point, index) => [itemAt(points, index - 1), point]);

/** The far half is left out, so that three rings read as a ball and never tangle. */
function nearHalfOfRing({ origin, axes }: Handle, radius: number, toEye: Vec3): Segment[] {
  const frame = planeFrameOf({ origin, normal: axes[0] });
  const points = Array.from({ length: RING_SEGMENTS }, (_, index) => {
    const angle = (2 * Math.PI * index) / RING_SEGMENTS;
    return fromPlane(frame, [radius * Math.cos(angle), radius * Math.sin(angle)]);
  });
  const isNear = (point: Vec3) => dot(subtract(point, origin), toEye) > -0.15 * radius;
  return closedSegments(points).filter((arc) => arc.every(isNear));
}

function isForeshortened({ style, axes }: Handle, toEye: Vec3): boolean {
  if (axes.length === 1) return Math.abs(dot(axes[0], toEye)) > END_ON;
  const limit = style === 'square' ? EDGE_ON.square : EDGE_ON.spot;
  return Math.abs(dot(cross(...axes), toEye)) < limit;
}

/** Handles are drawn over the model, so nothing in the model can be in their way. */
export function handleUnderRay(
  handles: readonly Handle[],
  viewer: Viewpoint,
  ray: Ray,
  tolerance: RayTolerance,
): Handle | undefined {
  let best: Handle | undefined;
  let smallestMiss = 1;
  for (const handle of handles) {
    const shape = handleShapeOf(handle, viewer);
    const miss = shape ? missScore(shape, ray, tolerance) : Infinity;
    if (miss <= smallestMiss) {
      best = handle;
      smallestMiss = miss;
    }
  }
  return best;
}

export const nearestOnArcs = (ray: Ray, arcs: readonly Segment[]): ClosestApproach | undefined =>
  arcs.map((arc) => closestApproachToSegment(ray, arc)).sort((a, b) => a.gap - b.gap)[0];

/** Gives 0 for a direct hit, and 1 at the limit of what counts as a hit. */
function missScore(shape: HandleShape, ray: Ray, tolerance: RayTolerance): number {
  const margin = HIT_MARGIN * shape.pixel;
  function relativeGap(approach: ClosestApproach | undefined, radius = 0): number {
    if (!approach) return Infinity;
    return Math.max(0, approach.gap - radius) / (margin + toleranceAt(tolerance, approach.along));
  }
  if (shape.kind === 'shaft') return 0.05 + relativeGap(closestApproachToSegment(ray, shape.shaft));
  if (shape.kind === 'ring') return 0.05 + relativeGap(nearestOnArcs(ray, shape.arcs));
  if (shape.kind === 'spot') {
    // Where spots overlap, the one whose centre is nearest wins.
    const approach = closestApproachToPoint(ray, shape.at);
    return relativeGap(approach, shape.radius) + 0.02 * relativeGap(approach);
  }
  const along = distanceToPlane(ray, { origin: shape.corner, normal: cross(...shape.axes) });
  if (along === undefined) return Infinity;
  const fromCorner = subtract(pointOnRay(ray, along), shape.corner);
  const half = shape.size / 2;
  const outside = Math.max(...shape.axes.map((axis) => Math.abs(dot(fromCorner, axis) - half) - half));
  // Even a direct hit loses to an arrow that the ray meets squarely in front of the square.
  return 0.3 + Math.max(0, outside) / margin;
}
