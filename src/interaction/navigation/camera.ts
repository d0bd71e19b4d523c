import { addScaled, dot, normalize, tidy, type Vec3 } from '../../geometry/math/vector';
import type { Viewpoint } from './viewpoint';

/** A camera as saved views and BCF describe it, in project coordinates. */
export interface Camera {
  readonly eye: Vec3;
  readonly forward: Vec3;
  readonly up: Vec3;
  /** The vertical field of view of a perspective camera, in degrees. */
  readonly fieldOfView?: number | undefined;
  /** The view's height of an orthographic camera, in metres. */
  readonly height?: number | undefined;
  /** Width over height. */
  readonly aspect?: number | undefined;
}

/** A picture from a headset has the middle of what the person sees. */
const HEADSET_LENS = { fieldOfView: 60, aspect: 4 / 3 };

export function cameraOf({ eye, forward, up, flatRange, lens = HEADSET_LENS }: Viewpoint): Camera {
  const place = {
    eye: tidy(eye),
    forward: tidy(forward),
    up: tidy(normalize(addScaled(up, forward, -dot(up, forward)))),
  };
  if (flatRange === undefined) return { ...place, ...lens };
  return {
    ...place,
    aspect: lens.aspect,
    height: 2 * flatRange * Math.tan((lens.fieldOfView * Math.PI) / 360),
  };
}

/** The way that a person faces to see what a camera does. Looking straight down, that is the top of its picture. */
export function headingOf({ forward, up }: Pick<Camera, 'forward' | 'up'>): number {
  const [x, y] = Math.hypot(forward[0], forward[1]) > 1e-3 ? forward : addScaled([0, 0, 0], up, -forward[2]);
  return Math.atan2(-x, y);
}
