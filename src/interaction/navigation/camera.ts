import { addScaled, dot, normalize, roundToNanometre, type Vec3 } from '../../geometry/math/vector';
import type { Viewpoint } from './viewpoint';

/** A camera as it is stored and exchanged, in project coordinates. */
export interface Camera {
  readonly eye: Vec3;
  readonly forward: Vec3;
  readonly up: Vec3;
  /** The vertical field of view of a perspective camera, in degrees. */
  readonly fieldOfView?: number | undefined;
  /** The view's height of an orthographic camera, in metres. */
  readonly height?: number | undefined;
  /** The view's width divided by its height. */
  readonly aspect?: number | undefined;
}

/** A picture from a headset has the middle of what the person sees. */
const HEADSET_LENS = { fieldOfView: 60, aspect: 4 / 3 };

export function cameraOf({ eye, forward, up, orthographicDistance, lens = HEADSET_LENS }: Viewpoint): Camera {
  const pose = {
    eye: roundToNanometre(eye),
    forward: roundToNanometre(forward),
    up: roundToNanometre(normalize(addScaled(up, forward, -dot(up, forward)))),
  };
  if (orthographicDistance === undefined) return { ...pose, ...lens };
  return {
    ...pose,
    aspect: lens.aspect,
    height: 2 * orthographicDistance * Math.tan((lens.fieldOfView * Math.PI) / 360),
  };
}

/** Gives the way that a person faces to see what a camera does. Looking straight down, that is the top of its picture. */
export function headingOf({ forward, up }: Pick<Camera, 'forward' | 'up'>): number {
  const hasLevelPart = Math.hypot(forward[0], forward[1]) > 1e-3;
  const [x, y] = hasLevelPart ? forward : addScaled([0, 0, 0], up, -forward[2]);
  return Math.atan2(-x, y);
}
