import { fromPlane } from '../../../geometry/math/plane';
import {
  addScaled,
  clamp,
  distance,
  negate,
  roundToNanometre,
  UP,
  type Vec2,
  type Vec3,
} from '../../../geometry/math/vector';
import type { Camera } from '../../../interaction/navigation/camera';
import { facingFrame, type Viewpoint } from '../../../interaction/navigation/viewpoint';
import type { Pointer } from '../../../interaction/pointer';

/** Half the viewfinder's height. In metres. */
const HALF_HEIGHT = 0.1;
/** How far the viewfinder's centre is above the hand. In metres. */
const HEIGHT_ABOVE_HAND = 0.18;
const ASPECT = 4 / 3;
/** The corners, in units of half the height. */
const CORNERS: readonly Vec2[] = [
  [-ASPECT, -1],
  [ASPECT, -1],
  [ASPECT, 1],
  [-ASPECT, 1],
];

/** A frame that a hand holds in a headset, with the camera that looks through it from the eye. */
export interface Viewfinder {
  readonly corners: readonly Vec3[];
  readonly camera: Camera;
}

/** Returns undefined outside a headset, and for a pointer that has no grip. */
export function viewfinderOf({ grip }: Pointer, viewer: Viewpoint): Viewfinder | undefined {
  if (!grip || !viewer.isImmersed) return undefined;
  const viewerScale = viewer.scale ?? 1;
  const frame = facingFrame(viewer, addScaled(grip, UP, HEIGHT_ABOVE_HAND * viewerScale));
  const range = distance(viewer.eye, frame.origin);
  // The limits keep the field of view between about 11° and 70°.
  const halfHeight = range * clamp((HALF_HEIGHT * viewerScale) / range, 0.1, 0.7);
  return {
    corners: CORNERS.map(([x, y]) => fromPlane(frame, [x * halfHeight, y * halfHeight])),
    camera: {
      eye: roundToNanometre(viewer.eye),
      forward: roundToNanometre(negate(frame.normal)),
      up: roundToNanometre(frame.up),
      fieldOfView: (360 * Math.atan(halfHeight / range)) / Math.PI,
      aspect: ASPECT,
    },
  };
}
