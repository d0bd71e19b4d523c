import { type Box, boxCentre, boxCorners, boxDiagonal, isEmptyBox } from '../geometry/math/box';
import type { Ray } from '../geometry/math/ray';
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
  type Vec2,
  type Vec3,
  X_AXIS,
} from '../geometry/math/vector';
import { type Camera, headingOf } from '../interaction/navigation/camera';

const FIELD_OF_VIEW = (45 * Math.PI) / 180;
const STEEPEST = Math.PI / 2;
/** Zooming never slows below this range, so it passes through a wall instead of creeping up to it. */
const SHORTEST_ZOOM_RANGE = 0.8;
const SMALLEST_FRAMED = 2.5;

/** A heading of 0 looks along +Y, and a negative pitch looks down. The horizon is always level. */
export interface CameraPose {
  readonly eye: Vec3;
  readonly heading: number;
  readonly pitch: number;
  /** Set for an orthographic view, which shows things as large as perspective would at this distance. */
  readonly flatRange?: number | undefined;
  /** From top to bottom in radians, where it is not the usual. */
  readonly fieldOfView?: number | undefined;
}

export const fieldOfViewOf = ({ fieldOfView = FIELD_OF_VIEW }: CameraPose): number => fieldOfView;
const slopeOf = (pose: CameraPose) => Math.tan(fieldOfViewOf(pose) / 2);

export const OPENING_POSE: CameraPose = { eye: [20, -30, 14], heading: 0.6, pitch: -0.36 };

export function axesOf({ heading, pitch }: CameraPose): { right: Vec3; forward: Vec3; up: Vec3 } {
  const right = turnAboutUp(X_AXIS, heading);
  const forward = turnAboutUp([0, Math.cos(pitch), Math.sin(pitch)], heading);
  return { right, forward, up: cross(right, forward) };
}

/** Half of what the view shows from top to bottom, in metres, at a point's depth. */
export const halfHeightAt = (pose: CameraPose, point: Vec3): number =>
  (pose.flatRange ?? dot(subtract(point, pose.eye), axesOf(pose).forward)) * slopeOf(pose);

/**
 * Screen points count from the view's centre, upwards, in halves of the view's height.
 *
 * @param behind how far behind the eye an orthographic view begins
 */
export function rayThrough(pose: CameraPose, [x, y]: Vec2, behind = 0): Ray {
  const { right, forward, up } = axesOf(pose);
  const aside = addScaled(scale(right, x * slopeOf(pose)), up, y * slopeOf(pose));
  if (pose.flatRange === undefined) return { origin: pose.eye, direction: normalize(add(forward, aside)) };
  return {
    origin: addScaled(addScaled(pose.eye, aside, pose.flatRange), forward, -behind),
    direction: forward,
  };
}

export function project(pose: CameraPose, point: Vec3): Vec2 {
  const { right, up } = axesOf(pose);
  const relative = subtract(point, pose.eye);
  const halfHeight = halfHeightAt(pose, point);
  return [dot(relative, right) / halfHeight, dot(relative, up) / halfHeight];
}

/** Turns the camera about a point, which stays where it is on the screen. */
export function orbit(pose: CameraPose, pivot: Vec3, turn: number, tilt: number): CameraPose {
  const turned = {
    ...pose,
    heading: pose.heading + turn,
    pitch: clamp(pose.pitch + tilt, -STEEPEST, STEEPEST),
  };
  const before = axesOf(pose);
  const after = axesOf(turned);
  const arm = subtract(pose.eye, pivot);
  const eye = (['right', 'forward', 'up'] as const).reduce(
    (sum, axis) => addScaled(sum, after[axis], dot(arm, before[axis])),
    pivot,
  );
  return { ...turned, eye };
}

/** Slides the camera so that the grabbed point follows the cursor. */
export function pan(pose: CameraPose, grabbed: Vec3, [x, y]: Vec2): CameraPose {
  const { right, up } = axesOf(pose);
  const halfHeight = halfHeightAt(pose, grabbed);
  return { ...pose, eye: addScaled(addScaled(pose.eye, right, -x * halfHeight), up, -y * halfHeight) };
}

/** Moves towards a point, which stays where it is on the screen. A factor below 1 goes nearer. */
export function zoom(pose: CameraPose, point: Vec3, factor: number): CameraPose {
  const { eye, flatRange } = pose;
  if (flatRange === undefined) {
    const range = Math.max(distance(eye, point), SHORTEST_ZOOM_RANGE);
    return { ...pose, eye: addScaled(eye, normalize(subtract(point, eye)), range * (1 - factor)) };
  }
  const { forward } = axesOf(pose);
  const range = clamp(flatRange * factor, 0.05, 1e5);
  const aside = addScaled(subtract(eye, point), forward, -dot(subtract(eye, point), forward));
  return {
    ...pose,
    flatRange: range,
    eye: addScaled(addScaled(point, aside, range / flatRange), forward, -range),
  };
}

/** Switches between perspective and orthographic. What is at the depth of the point keeps its size. */
export function flattened(pose: CameraPose, point: Vec3, isFlat: boolean): CameraPose {
  const { forward } = axesOf(pose);
  const depth = dot(subtract(point, pose.eye), forward);
  if (isFlat) return { ...pose, flatRange: pose.flatRange ?? Math.max(depth, SHORTEST_ZOOM_RANGE) };
  return {
    ...pose,
    flatRange: undefined,
    eye: addScaled(pose.eye, forward, depth - (pose.flatRange ?? depth)),
  };
}

/** Looks from a direction. Straight down or up, north is at the top, as on a plan. */
export function lookingFrom(pose: CameraPose, [x, y, z]: Vec3): CameraPose {
  const heading = x === 0 && y === 0 ? 0 : Math.atan2(x, -y);
  const turns = Math.round((pose.heading - heading) / (2 * Math.PI));
  return { ...pose, heading: heading + turns * 2 * Math.PI, pitch: Math.atan2(-z, Math.hypot(x, y)) };
}

/** Keeps the direction of view, and goes just far enough back to show the whole box. */
export function fit(pose: CameraPose, box: Box, aspect: number): CameraPose {
  if (isEmptyBox(box)) return pose;
  const { right, forward, up } = axesOf(pose);
  const centre = boxCentre(box);
  const slope = slopeOf(pose) * 0.86;
  const ranges = boxCorners(box).map((corner) => {
    const relative = subtract(corner, centre);
    return (
      Math.max(Math.abs(dot(relative, right)) / aspect, Math.abs(dot(relative, up))) / slope -
      (pose.flatRange === undefined ? dot(relative, forward) : 0)
    );
  });
  const range = Math.max(...ranges, SMALLEST_FRAMED);
  return { ...pose, eye: addScaled(centre, forward, -range), flatRange: pose.flatRange && range };
}

/** The pose that shows all that a camera did, in a view of that shape. A camera that rolls is levelled. */
export function poseOf(camera: Camera, aspect: number): CameraPose {
  const [x, y, z] = camera.forward;
  const pose = { eye: camera.eye, heading: headingOf(camera), pitch: Math.atan2(z, Math.hypot(x, y)) };
  const widening = Math.max(1, (camera.aspect ?? 0) / aspect);
  if (camera.height) return { ...pose, flatRange: (widening * camera.height) / 2 / slopeOf(pose) };
  return {
    ...pose,
    fieldOfView: 2 * Math.atan(widening * Math.tan(((camera.fieldOfView ?? 60) * Math.PI) / 360)),
  };
}

export function between(from: CameraPose, to: CameraPose, subject: Vec3, t: number): CameraPose {
  const mix = (a: number, b: number) => a + (b - a) * t;
  const turned = { ...to, heading: mix(from.heading, to.heading), pitch: mix(from.pitch, to.pitch) };
  // Going round what is looked at keeps it in view, where a straight line would pass through it.
  const [start, end] = [from, to].map((pose) => distance(pose.eye, subject));
  const focusOf = (pose: CameraPose, range: number) => addScaled(pose.eye, axesOf(pose).forward, range);
  return {
    ...turned,
    eye: addScaled(
      lerp(focusOf(from, start!), focusOf(to, end!), t),
      axesOf(turned).forward,
      -mix(start!, end!),
    ),
    flatRange: to.flatRange && mix(from.flatRange ?? to.flatRange, to.flatRange),
  };
}

/** The near plane moves out with the camera, which keeps depth precise on the building. */
export function depthRange({ eye, flatRange }: CameraPose, site: Box): { near: number; far: number } {
  if (isEmptyBox(site)) return { near: 0.1, far: 1000 };
  const range = distance(eye, boxCentre(site));
  const radius = boxDiagonal(site) / 2;
  if (flatRange !== undefined) return { near: -(range + 3 * radius), far: range + 3 * radius };
  return { near: Math.max(0.05, (range - radius) / 4, radius / 4000), far: 2 * (range + radius) + 100 };
}
