import { frameOf, fromPlane } from '../../geometry/math/plane';
import {
  type Approach,
  approachPoint,
  approachSegment,
  distanceToPlane,
  pointOnRay,
  type Ray,
  reachAt,
  type Tolerance,
} from '../../geometry/math/ray';
import { addScaled, cross, dot, type Segment, subtract, type Vec3 } from '../../geometry/math/vector';
import { pixelAt, towardsEye, type Viewpoint } from '../navigation/viewpoint';
import type { Handle } from './handle';

/** A handle at the size that it has for one viewer. Both drawing and hit testing use it. */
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

// In pixels of the interface.
const SHAFTS = { arrow: [18, 104], knob: [18, 96], stub: [10, 46] } as const;
const SPOTS = { disc: 9, cube: 9, pad: 7, dot: 6 };
export const RING_RADII = { ring: 84, halo: 102 };
const SQUARE = { start: 32, size: 24 };
/** How far beside what is drawn still counts as on it, besides the pointer's own tolerance. */
const MARGIN = 6;
const RING_STEPS = 72;
/** Seen more nearly end-on or edge-on than this, a handle cannot be dragged with any control. */
const END_ON = Math.cos((8 * Math.PI) / 180);
const EDGE_ON = { square: Math.sin((12 * Math.PI) / 180), spot: Math.sin((4 * Math.PI) / 180) };

/** Undefined when the viewer sees the handle from where it cannot be used. */
export function shapeOf(
  { look, origin, axes, outline = [] }: Handle,
  viewer: Viewpoint,
): HandleShape | undefined {
  const pixel = pixelAt(viewer, origin);
  const toEye = towardsEye(viewer, origin);
  if (look === 'none') return undefined;
  if (look === 'border')
    return { kind: 'ring', arcs: outline.map((point, i) => [outline.at(i - 1)!, point]), pixel };
  if (look === 'ring' || look === 'halo') {
    const frame = frameOf({ origin, normal: axes[0] });
    const radius = RING_RADII[look] * pixel;
    const points = Array.from({ length: RING_STEPS }, (_, i) => {
      const angle = (2 * Math.PI * i) / RING_STEPS;
      return fromPlane(frame, [radius * Math.cos(angle), radius * Math.sin(angle)]);
    });
    // The far half is left out, so that three rings read as a ball and never tangle.
    const isNear = (point: Vec3) => dot(subtract(point, origin), toEye) > -0.15 * radius;
    const arcs = points
      .map((point, i): Segment => [points.at(i - 1)!, point])
      .filter((arc) => arc.every(isNear));
    return { kind: 'ring', arcs, pixel };
  }
  const facing = Math.abs(dot(axes.length === 1 ? axes[0] : cross(...axes), toEye));
  if (axes.length === 1 ? facing > END_ON : facing < EDGE_ON[look === 'square' ? look : 'spot'])
    return undefined;
  if (look === 'arrow' || look === 'knob' || look === 'stub') {
    const [from, to] = SHAFTS[look].map((pixels) => addScaled(origin, axes[0], pixels * pixel));
    return { kind: 'shaft', shaft: [from!, to!], pixel };
  }
  if (look !== 'square') return { kind: 'spot', at: origin, radius: SPOTS[look] * pixel, pixel };
  const corner = axes.reduce((point, axis) => addScaled(point, axis, SQUARE.start * pixel), origin);
  return axes.length === 2 ? { kind: 'square', corner, axes, size: SQUARE.size * pixel, pixel } : undefined;
}

/** Handles are drawn over the model, so nothing in the model can be in their way. */
export function handleUnderRay(
  handles: readonly Handle[],
  viewer: Viewpoint,
  ray: Ray,
  tolerance: Tolerance,
): Handle | undefined {
  let best: Handle | undefined = undefined;
  let smallestMiss: number = 1;
  for (const handle of handles) {
    const shape = shapeOf(handle, viewer);
    const miss = shape ? missOf(shape, ray, tolerance) : Infinity;
    if (miss <= smallestMiss) {
      best = handle;
      smallestMiss = miss;
    }
  }
  return best;
}

export const nearestOnArcs = (ray: Ray, arcs: readonly Segment[]): Approach | undefined =>
  arcs.map((arc) => approachSegment(ray, arc)).sort((a, b) => a.gap - b.gap)[0];

/** 0 for a direct hit, 1 at the limit of what counts. */
function missOf(shape: HandleShape, ray: Ray, tolerance: Tolerance): number {
  const share = (near: Approach | undefined, radius = 0) =>
    near
      ? Math.max(0, near.gap - radius) / (MARGIN * shape.pixel + reachAt(tolerance, near.along))
      : Infinity;
  if (shape.kind === 'shaft') return 0.05 + share(approachSegment(ray, shape.shaft));
  if (shape.kind === 'ring') return 0.05 + share(nearestOnArcs(ray, shape.arcs));
  if (shape.kind === 'spot') {
    // Of spots that overlap, the one whose centre is nearest wins.
    const near = approachPoint(ray, shape.at);
    return share(near, shape.radius) + 0.02 * share(near);
  }
  const along = distanceToPlane(ray, { origin: shape.corner, normal: cross(...shape.axes) });
  if (along === undefined) return Infinity;
  const fromCorner = subtract(pointOnRay(ray, along), shape.corner);
  const half = shape.size / 2;
  const outside = Math.max(...shape.axes.map((axis) => Math.abs(dot(fromCorner, axis) - half) - half));
  // Even a direct hit leaves room for an arrow that the ray meets squarely in front of the square.
  return 0.3 + Math.max(0, outside) / (MARGIN * shape.pixel);
}
