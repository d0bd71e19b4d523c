import type { PlaneFrame } from '../../geometry/math/plane';
import {
  cross,
  distance,
  dot,
  length,
  negate,
  normalize,
  subtract,
  type Vec3,
  X_AXIS,
} from '../../geometry/math/vector';

/** Where the person looks from. Handles and labels take their size from it. */
export interface Viewpoint {
  readonly eye: Vec3;
  readonly forward: Vec3;
  /** In a headset this is the world's up, so that labels do not roll with the head. */
  readonly up: Vec3;
  /** The angle that one pixel of the interface takes up, in radians. */
  readonly pixelAngle: number;
  /** Set for an orthographic view: at any depth, things are as large as they would be at this distance. */
  readonly orthographicDistance?: number | undefined;
  /** Only a screen has a lens. The field of view is vertical, in degrees. */
  readonly lens?: { readonly fieldOfView: number; readonly aspect: number };
  /** How many metres of the model fit in a real metre, while the model stands on a table. */
  readonly scale?: number;
  readonly isImmersed: boolean;
}

/**
 * The length in metres that one pixel of the interface has at a point. On a screen that goes by depth.
 * In a headset it goes by distance, so that nothing changes size when the head turns.
 */
export function pixelSizeAt(viewer: Viewpoint, point: Vec3): number {
  const depth = viewer.isImmersed
    ? distance(viewer.eye, point)
    : dot(subtract(point, viewer.eye), viewer.forward);
  return viewer.pixelAngle * (viewer.orthographicDistance ?? Math.abs(depth));
}

export const towardsEye = (viewer: Viewpoint, point: Vec3): Vec3 =>
  viewer.orthographicDistance === undefined ? normalize(subtract(viewer.eye, point)) : negate(viewer.forward);

/** The plane through a point in which text looks upright and undistorted. */
export function facingFrame(viewer: Viewpoint, origin: Vec3): PlaneFrame {
  const normal = viewer.isImmersed ? towardsEye(viewer, origin) : negate(viewer.forward);
  const across = cross(viewer.up, normal);
  const right = length(across) > 1e-6 ? normalize(across) : X_AXIS;
  return { origin, normal, right, up: cross(normal, right) };
}
