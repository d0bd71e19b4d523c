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
  rotateAboutUp,
  scale,
  subtract,
  type Vec2,
  type Vec3,
  X_AXIS,
} from '../geometry/math/vector';
import { type Camera, headingOf } from '../interaction/navigation/camera';

const DEFAULT_FIELD_OF_VIEW = (45 * Math.PI) / 180;
const STEEPEST_PITCH = Math.PI / 2;
/** Zooming never slows below this distance in metres, so it passes through a wall instead of creeping up to it. */
const SHORTEST_ZOOM_DISTANCE = 0.8;
/** Fitting a small box goes no nearer than this, in metres. */
const SHORTEST_FIT_DISTANCE = 2.5;
/** A fitted box fills this share of the view. */
const FIT_SHARE = 0.86;
const AXIS_NAMES = ['right', 'forward', 'up'] as const;

/** A heading of 0 looks along +Y, and a negative pitch looks down. The horizon is always level. */
export interface CameraPose {
  readonly eye: Vec3;
  readonly heading: number;
  readonly pitch: number;
  /** Only an orthographic view has this. It shows things as large as perspective would at this distance. */
  readonly orthographicDistance?: number | undefined;
  /** The vertical field of view in radians, where it is not the default. */
  readonly fieldOfView?: number | undefined;
}

export type CameraAxes = Record<(typeof AXIS_NAMES)[number], Vec3>;

export const OPENING_POSE: CameraPose = { eye: [20, -30, 14], heading: 0.6, pitch: -0.36 };

export const fieldOfViewOf = ({ fieldOfView = DEFAULT_FIELD_OF_VIEW }: CameraPose): number => fieldOfView;

/** Gives half of the view's height at a depth of one metre. */
const slopeOf = (pose: CameraPose) => Math.tan(fieldOfViewOf(pose) / 2);

export function axesOf({ heading, pitch }: CameraPose): CameraAxes {
  const right = rotateAboutUp(X_AXIS, heading);
  const forward = rotateAboutUp([0, Math.cos(pitch), Math.sin(pitch)], heading);
  return { right, forward, up: cross(right, forward) };
}

/** Gives half of what the view shows from top to bottom, in metres, at a point's depth. */
export const halfHeightAt = (pose: CameraPose, point: Vec3): number =>
  (pose.orthographicDistance ?? dot(subtract(point, pose.eye), axesOf(pose).forward)) * slopeOf(pose);

/**
 * Screen points count from the view's centre, upwards, in halves of the view's height.
 *
 * @param behind how far behind the eye an orthographic view begins
 */
export function rayThrough(pose: CameraPose, [x, y]: Vec2, behind = 0): Ray {
  const { right, forward, up } = axesOf(pose);
  const sideways = addScaled(scale(right, x * slopeOf(pose)), up, y * slopeOf(pose));
  if (pose.orthographicDistance === undefined)
    return { origin: pose.eye, direction: normalize(add(forward, sideways)) };
  return {
    origin: addScaled(addScaled(pose.eye, sideways, pose.orthographicDistance), forward, -behind),
    direction: forward,
  };
}

export function projectToScreen(pose: CameraPose, point: Vec3): Vec2 {
  const { right, up } = axesOf(pose);
  const relative = subtract(point, pose.eye);
  const halfHeight = halfHeightAt(pose, point);
  return [dot(relative, right) / halfHeight, dot(relative, up) / halfHeight];
}

/** Turns the camera about a point, which stays where it is on the screen. */
export function orbit(pose: CameraPose, pivot: Vec3, yaw: number, pitch: number): CameraPose {
  const turned = {
    ...pose,
    heading: pose.heading + yaw,
    pitch: clamp(pose.pitch + pitch, -STEEPEST_PITCH, STEEPEST_PITCH),
  };
  const before = axesOf(pose);
  const after = axesOf(turned);
  const pivotToEye = subtract(pose.eye, pivot);
  let eye = pivot;
  for (const axis of AXIS_NAMES) eye = addScaled(eye, after[axis], dot(pivotToEye, before[axis]));
  return { ...turned, eye };
}

/** Turns the camera on the spot. */
export const turnedBy = (pose: CameraPose, yaw: number): CameraPose => ({
  ...pose,
  heading: pose.heading + yaw,
});

/** Gives the signed angle from one direction to another, between -π and π. */
export const shortestTurn = (from: number, to: number): number =>
  Math.atan2(Math.sin(to - from), Math.cos(to - from));

/** Slides the camera so that the grabbed point follows the cursor. */
export function pan(pose: CameraPose, grabbed: Vec3, [x, y]: Vec2): CameraPose {
  const { right, up } = axesOf(pose);
  const halfHeight = halfHeightAt(pose, grabbed);
  return { ...pose, eye: addScaled(addScaled(pose.eye, right, -x * halfHeight), up, -y * halfHeight) };
}

/** Moves towards a point, which stays where it is on the screen. A factor below 1 goes nearer. */
export function zoom(pose: CameraPose, point: Vec3, factor: number): CameraPose {
  const { eye, orthographicDistance } = pose;
  if (orthographicDistance === undefined) {
    const range = Math.max(distance(eye, point), SHORTEST_ZOOM_DISTANCE);
    return { ...pose, eye: addScaled(eye, normalize(subtract(point, eye)), range * (1 - factor)) };
  }
  const { forward } = axesOf(pose);
  const range = clamp(orthographicDistance * factor, 0.05, 1e5);
  const pointToEye = subtract(eye, point);
  const sideways = addScaled(pointToEye, forward, -dot(pointToEye, forward));
  return {
    ...pose,
    orthographicDistance: range,
    eye: addScaled(addScaled(point, sideways, range / orthographicDistance), forward, -range),
  };
}

/** Switches between perspective and orthographic. What is at the depth of the point keeps its size. */
export function withProjection(pose: CameraPose, point: Vec3, isOrthographic: boolean): CameraPose {
  const { forward } = axesOf(pose);
  const depth = dot(subtract(point, pose.eye), forward);
  if (isOrthographic)
    return {
      ...pose,
      orthographicDistance: pose.orthographicDistance ?? Math.max(depth, SHORTEST_ZOOM_DISTANCE),
    };
  return {
    ...pose,
    orthographicDistance: undefined,
    eye: addScaled(pose.eye, forward, depth - (pose.orthographicDistance ?? depth)),
  };
}

/** Looks from a direction. Straight down or up, north is at the top, as on a plan. */
export function lookingFrom(pose: CameraPose, [x, y, z]: Vec3): CameraPose {
  const heading = x === 0 && y === 0 ? 0 : Math.atan2(x, -y);
  // Whole turns are kept, so that a flight goes the short way round.
  const turns = Math.round((pose.heading - heading) / (2 * Math.PI));
  return { ...pose, heading: heading + turns * 2 * Math.PI, pitch: Math.atan2(-z, Math.hypot(x, y)) };
}

/** Keeps the direction of view, and goes just far enough back to show the whole box. */
export function fitBox(pose: CameraPose, box: Box, aspect: number): CameraPose {
  if (isEmptyBox(box)) return pose;
  const { right, forward, up } = axesOf(pose);
  const centre = boxCentre(box);
  const slope = slopeOf(pose) * FIT_SHARE;
  const cornerDistances = boxCorners(box).map((corner) => {
    const relative = subtract(corner, centre);
    const halfHeight = Math.max(Math.abs(dot(relative, right)) / aspect, Math.abs(dot(relative, up)));
    const depth = pose.orthographicDistance === undefined ? dot(relative, forward) : 0;
    return halfHeight / slope - depth;
  });
  const range = Math.max(...cornerDistances, SHORTEST_FIT_DISTANCE);
  return {
    ...pose,
    eye: addScaled(centre, forward, -range),
    orthographicDistance: pose.orthographicDistance && range,
  };
}

/** Gives the pose that shows all that a camera did, in a view of that aspect. A camera that rolls is levelled. */
export function poseOfCamera(camera: Camera, aspect: number): CameraPose {
  const [x, y, z] = camera.forward;
  const pose = { eye: camera.eye, heading: headingOf(camera), pitch: Math.atan2(z, Math.hypot(x, y)) };
  const widening = Math.max(1, (camera.aspect ?? 0) / aspect);
  if (camera.height) return { ...pose, orthographicDistance: (widening * camera.height) / 2 / slopeOf(pose) };
  const halfAngle = ((camera.fieldOfView ?? 60) * Math.PI) / 360;
  return { ...pose, fieldOfView: 2 * Math.atan(widening * Math.tan(halfAngle)) };
}

/** Goes round the subject, which keeps it in view where a straight line would pass through it. */
export function interpolatePose(from: CameraPose, to: CameraPose, subject: Vec3, t: number): CameraPose {
  const mix = (a: number, b: number) => a + (b - a) * t;
  const turned = { ...to, heading: mix(from.heading, to.heading), pitch: mix(from.pitch, to.pitch) };
  const startDistance = distance(from.eye, subject);
  const endDistance = distance(to.eye, subject);
  const startFocus = addScaled(from.eye, axesOf(from).forward, startDistance);
  const endFocus = addScaled(to.eye, axesOf(to).forward, endDistance);
  return {
    ...turned,
    eye: addScaled(lerp(startFocus, endFocus, t), axesOf(turned).forward, -mix(startDistance, endDistance)),
    orthographicDistance:
      to.orthographicDistance &&
      mix(from.orthographicDistance ?? to.orthographicDistance, to.orthographicDistance),
  };
}

/** The near plane moves out with the camera, which keeps depth precise on the building. */
export function depthRange(
  { eye, orthographicDistance }: CameraPose,
  sceneBounds: Box,
): { near: number; far: number } {
  if (isEmptyBox(sceneBounds)) return { near: 0.1, far: 1000 };
  const range = distance(eye, boxCentre(sceneBounds));
  const radius = boxDiagonal(sceneBounds) / 2;
  if (orthographicDistance !== undefined) return { near: -(range + 3 * radius), far: range + 3 * radius };
  return { near: Math.max(0.05, (range - radius) / 4, radius / 4000), far: 2 * (range + radius) + 100 };
}
