import { boxCentre, boxCorners, boxDiagonal, isEmptyBox, type Box } from '../geometry/box';
import type { Ray } from '../geometry/ray';
import {
  add,
  addScaled,
  clamp,
  cross,
  distance,
  dot,
  lerp,
  normalize,
  scale,
  subtract,
  turnAboutUp,
  X_AXIS,
  type Vec2,
  type Vec3,
} from '../geometry/vector';

export const FIELD_OF_VIEW = (45 * Math.PI) / 180;
const HALF_HEIGHT = Math.tan(FIELD_OF_VIEW / 2);
const STEEPEST = Math.PI / 2 - 1e-3;
/** Zooming never slows below this range, so it passes through a wall instead of creeping up to it. */
const SHORTEST_ZOOM_RANGE = 0.8;
const SMALLEST_FRAMED = 2.5;

/** A heading of 0 looks along +Y, and a negative pitch looks down. The horizon is always level. */
export interface Pose {
  readonly eye: Vec3;
  readonly heading: number;
  readonly pitch: number;
}

export const OPENING_POSE: Pose = { eye: [20, -30, 14], heading: 0.6, pitch: -0.36 };

export function axesOf({ heading, pitch }: Pose): { right: Vec3; forward: Vec3; up: Vec3 } {
  const right = turnAboutUp(X_AXIS, heading);
  const forward = turnAboutUp([0, Math.cos(pitch), Math.sin(pitch)], heading);
  return { right, forward, up: cross(right, forward) };
}

/** Screen points count from the view's centre, upwards, in halves of the view's height. */
export function rayThrough(pose: Pose, [x, y]: Vec2): Ray {
  const { right, forward, up } = axesOf(pose);
  const direction = addScaled(addScaled(forward, right, x * HALF_HEIGHT), up, y * HALF_HEIGHT);
  return { origin: pose.eye, direction: normalize(direction) };
}

export function project(pose: Pose, point: Vec3): Vec2 {
  const { right, forward, up } = axesOf(pose);
  const relative = subtract(point, pose.eye);
  const halfHeight = dot(relative, forward) * HALF_HEIGHT;
  return [dot(relative, right) / halfHeight, dot(relative, up) / halfHeight];
}

/** Turns the camera about a point, which stays where it is on the screen. */
export function orbit(pose: Pose, pivot: Vec3, turn: number, tilt: number): Pose {
  const turned = {
    ...pose,
    heading: pose.heading + turn,
    pitch: clamp(pose.pitch + tilt, -STEEPEST, STEEPEST),
  };
  const [before, after] = [axesOf(pose), axesOf(turned)];
  const arm = subtract(pose.eye, pivot);
  const eye = (['right', 'forward', 'up'] as const).reduce(
    (sum, axis) => addScaled(sum, after[axis], dot(arm, before[axis])),
    pivot,
  );
  return { ...turned, eye };
}

/** Slides the camera so that the grabbed point follows the cursor. */
export function pan(pose: Pose, grabbed: Vec3, [x, y]: Vec2): Pose {
  const { right, forward, up } = axesOf(pose);
  const halfHeight = dot(subtract(grabbed, pose.eye), forward) * HALF_HEIGHT;
  return { ...pose, eye: addScaled(addScaled(pose.eye, right, -x * halfHeight), up, -y * halfHeight) };
}

/** Moves along the ray, so that what is under the cursor stays there. A factor below 1 goes nearer. */
export function zoom(pose: Pose, ray: Ray, range: number, factor: number): Pose {
  return {
    ...pose,
    eye: addScaled(pose.eye, ray.direction, Math.max(range, SHORTEST_ZOOM_RANGE) * (1 - factor)),
  };
}

/** Keeps the direction of view, and goes just far enough back to show the whole box. */
export function fit(pose: Pose, box: Box, aspect: number): Pose {
  if (isEmptyBox(box)) return pose;
  const { right, forward, up } = axesOf(pose);
  const centre = boxCentre(box);
  const slope = HALF_HEIGHT * 0.86;
  const ranges = boxCorners(box).map((corner) => {
    const relative = subtract(corner, centre);
    return (
      Math.max(Math.abs(dot(relative, right)) / aspect, Math.abs(dot(relative, up))) / slope -
      dot(relative, forward)
    );
  });
  return { ...pose, eye: add(centre, scale(forward, -Math.max(...ranges, SMALLEST_FRAMED))) };
}

export function between(from: Pose, to: Pose, t: number): Pose {
  const mix = (a: number, b: number) => a + (b - a) * t;
  return {
    eye: lerp(from.eye, to.eye, t),
    heading: mix(from.heading, to.heading),
    pitch: mix(from.pitch, to.pitch),
  };
}

/** The near plane moves out with the camera, which keeps depth precise on the building. */
export function depthRange({ eye }: Pose, site: Box): { near: number; far: number } {
  if (isEmptyBox(site)) return { near: 0.1, far: 1000 };
  const [range, radius] = [distance(eye, boxCentre(site)), boxDiagonal(site) / 2];
  return { near: Math.max(0.05, (range - radius) / 4, radius / 4000), far: 2 * (range + radius) + 100 };
}
