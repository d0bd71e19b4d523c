import { effect, type Signal } from '@preact/signals-core';
import type { Presence } from '../features/collaboration';
import { addScaled, distance, lerp, normalize, rotateAboutUp, UP, type Vec3 } from '../geometry/math/vector';
import { headingOf } from '../interaction/navigation/camera';
import { raycast } from '../interaction/raycast';
import type { Workspace } from '../interaction/workspace';
import type { AvatarPose } from '../renderer/overlay/overlay';
import { type CameraPose, shortestTurn } from './orbit-camera';

/** The camera's time constants, in seconds. A head shakes and nods all the time, and a meeting-room screen must not. */
const LAG = { position: 0.25, rotation: 0.5 };
const WIDE_FIELD_OF_VIEW = (66 * Math.PI) / 180;
/** A smaller change of pose, in metres and radians together, is not worth a frame. */
const SMALLEST_CHANGE = 1e-4;
/** From the head to a third-person camera, for a person with a heading of zero. */
const THIRD_PERSON_DIRECTION: Vec3 = [0.35, -1, 0.22];

// These lengths are in the other person's metres.
const THIRD_PERSON_DISTANCE = 1.7;
const WALL_CLEARANCE = 0.2;
const SHORTEST_TELEPORT = 2.5;

/** Gives the next pose on the way to a target. It stays level, and goes straight to the far end of a teleport. */
export function smoothTowards(
  pose: CameraPose,
  target: CameraPose,
  seconds: number,
  longestStep: number,
): CameraPose {
  if (distance(pose.eye, target.eye) > longestStep) return target;
  const positionShare = 1 - Math.exp(-seconds / LAG.position);
  const rotationShare = 1 - Math.exp(-seconds / LAG.rotation);
  return {
    ...target,
    eye: lerp(pose.eye, target.eye, positionShare),
    heading: pose.heading + rotationShare * shortestTurn(pose.heading, target.heading),
    pitch: pose.pitch + rotationShare * (target.pitch - pose.pitch),
  };
}

function targetPose(
  scene: Workspace['scene'],
  { head, bearing, scale }: AvatarPose,
  isThirdPerson: boolean,
): CameraPose {
  const heading = headingOf({ forward: head.direction, up: UP });
  const pitch = Math.asin(head.direction[2]);
  if (bearing === 'orbiting') return { eye: head.origin, heading, pitch };
  if (!isThirdPerson) return { eye: head.origin, heading, pitch, fieldOfView: WIDE_FIELD_OF_VIEW };
  const ray = { origin: head.origin, direction: normalize(rotateAboutUp(THIRD_PERSON_DIRECTION, heading)) };
  const wall = raycast(scene.committed.peek(), ray, {
    limit: (THIRD_PERSON_DISTANCE + WALL_CLEARANCE) * scale,
  });
  const behind = wall ? Math.max(0, wall.along - WALL_CLEARANCE * scale) : THIRD_PERSON_DISTANCE * scale;
  return {
    eye: addScaled(ray.origin, ray.direction, behind),
    heading,
    pitch: pitch / 2 - 0.12,
    fieldOfView: WIDE_FIELD_OF_VIEW,
  };
}

function differsVisibly(a: CameraPose, b: CameraPose): boolean {
  const change = distance(a.eye, b.eye) + Math.abs(a.heading - b.heading) + Math.abs(a.pitch - b.pitch);
  return change > SMALLEST_CHANGE || a.fieldOfView !== b.fieldOfView;
}

/** Keeps the page's camera with the person who is followed or watched. Returns the function that stops this. */
export function followPerson(
  cameraPose: Signal<CameraPose>,
  { navigation, scene }: Pick<Workspace, 'navigation' | 'scene'>,
  presence: Pick<Presence, 'following' | 'poseOf'>,
): () => void {
  function moveTowards(person: AvatarPose, isThirdPerson: boolean, seconds: number): void {
    const pose = cameraPose.peek();
    const longestStep = person.bearing === 'orbiting' ? Infinity : SHORTEST_TELEPORT * person.scale;
    const next = smoothTowards(pose, targetPose(scene, person, isThirdPerson), seconds, longestStep);
    if (differsVisibly(next, pose)) cameraPose.value = next;
  }

  return effect(() => {
    const following = presence.following.value;
    if (!following || navigation.isImmersed.value) return;
    navigation.isWalking.value = false;
    let lastTime = performance.now();
    let frame = requestAnimationFrame(function step() {
      const time = performance.now();
      const person = presence.poseOf(following.peer, time);
      if (person) moveTowards(person, following.how === 'beside', (time - lastTime) / 1000);
      lastTime = time;
      frame = requestAnimationFrame(step);
    });
    return () => cancelAnimationFrame(frame);
  });
}
