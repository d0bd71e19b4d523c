import {
  approachSegment,
  distanceToPlane,
  pointOnRay,
  reachAt,
  type Ray,
  type Tolerance,
} from '../geometry/ray';
import { addScaled, cross, dot, normalize, subtract, type Segment, type Vec3 } from '../geometry/vector';
import type { Command } from '../review/commands';
import { pixelAt, type Viewer } from './viewer';

/** Something to drag. It says where it is, how it may move, and what a movement means. */
export interface Handle {
  readonly id: string;
  readonly origin: Vec3;
  /** An arrow slides along one axis, a square within two. */
  readonly axes: readonly [Vec3] | readonly [Vec3, Vec3];
  readonly tint: 'x' | 'y' | 'z' | 'accent';
  /** The drag moves in multiples of this many metres; 0 for freely. */
  readonly step: number;
  /** The command for a drag that has gone this far from its start. */
  commandFor(offset: Vec3): Command;
}

/** A handle at the size that it has for one viewer. Both drawing and hit testing use it. */
export type HandleShape =
  | { readonly kind: 'arrow'; readonly shaft: Segment; readonly pixel: number }
  | {
      readonly kind: 'square';
      readonly corner: Vec3;
      readonly axes: readonly [Vec3, Vec3];
      readonly size: number;
    };

// In pixels of the interface.
const ARROW = { start: 14, end: 104, reach: 6 };
const SQUARE = { start: 30, size: 24, reach: 3 };
/** Seen more nearly end-on or edge-on than this, a handle cannot be dragged with any control. */
const ARROW_END_ON = Math.cos((8 * Math.PI) / 180);
const SQUARE_EDGE_ON = Math.sin((12 * Math.PI) / 180);

/** Undefined when the viewer sees the handle from where it cannot be used. */
export function shapeOf({ origin, axes }: Handle, viewer: Viewer): HandleShape | undefined {
  const pixel = pixelAt(viewer, origin);
  const toEye = normalize(subtract(viewer.eye, origin));
  if (axes.length === 1) {
    if (Math.abs(dot(axes[0], toEye)) > ARROW_END_ON) return undefined;
    const at = (pixels: number) => addScaled(origin, axes[0], pixels * pixel);
    return { kind: 'arrow', shaft: [at(ARROW.start), at(ARROW.end)], pixel };
  }
  if (Math.abs(dot(cross(axes[0], axes[1]), toEye)) < SQUARE_EDGE_ON) return undefined;
  const corner = axes.reduce((point, axis) => addScaled(point, axis, SQUARE.start * pixel), origin);
  return { kind: 'square', corner, axes, size: SQUARE.size * pixel };
}

/** Handles are drawn over the model, so nothing in the model can be in their way. */
export function handleUnderRay(
  handles: readonly Handle[],
  viewer: Viewer,
  ray: Ray,
  tolerance: Tolerance,
): Handle | undefined {
  let [best, smallestMiss]: [Handle | undefined, number] = [undefined, 1];
  for (const handle of handles) {
    const shape = shapeOf(handle, viewer);
    const miss = shape ? missOf(shape, ray, tolerance) : Infinity;
    if (miss <= smallestMiss) [best, smallestMiss] = [handle, miss];
  }
  return best;
}

/** 0 for a direct hit, 1 at the limit of what counts. */
function missOf(shape: HandleShape, ray: Ray, tolerance: Tolerance): number {
  if (shape.kind === 'arrow') {
    const { gap, along } = approachSegment(ray, shape.shaft);
    return gap / (ARROW.reach * shape.pixel + reachAt(tolerance, along));
  }
  const along = distanceToPlane(ray, { origin: shape.corner, normal: cross(...shape.axes) });
  if (along === undefined) return Infinity;
  const fromCorner = subtract(pointOnRay(ray, along), shape.corner);
  const half = shape.size / 2;
  const outside = Math.max(...shape.axes.map((axis) => Math.abs(dot(fromCorner, axis) - half) - half));
  // Even a direct hit leaves room for an arrow that the ray meets squarely in front of the square.
  return 0.3 + Math.max(0, outside) / ((SQUARE.reach / SQUARE.size) * shape.size);
}
