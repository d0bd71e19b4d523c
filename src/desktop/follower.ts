import { effect } from '@preact/signals-core';
import type { Presence } from '../features/collaboration';
import { addScaled, distance, lerp, normalize, turnAboutUp, UP } from '../geometry/math/vector';
import { headingOf } from '../interaction/navigation/camera';
import { raycast } from '../interaction/raycast';
import type { Workspace } from '../interaction/workspace';
import type { AvatarPose } from '../renderer/overlay/overlay';
import type { CameraPose } from './orbit-camera';
import type { CanvasView } from './viewport';

/** In seconds. A head shakes and nods all the time, and a meeting-room screen must not. */
const PLACE_LAG = 0.25;
const TURN_LAG = 0.5;
const WIDE_VIEW = (66 * Math.PI) / 180;
/** In the other person's metres. */
const BEHIND = 1.7;
const TELEPORT = 2.5;

/** The next camera on the way to a target. It stays level, and goes straight to the far end of a teleport. */
export function steadied(
  pose: CameraPose,
  target: CameraPose,
  seconds: number,
  longestStep: number,
): CameraPose {
  if (distance(pose.eye, target.eye) > longestStep) return target;
  const [moved, turned] = [PLACE_LAG, TURN_LAG].map((lag) => 1 - Math.exp(-seconds / lag)) as [
    number,
    number,
  ];
  const turn = Math.atan2(Math.sin(target.heading - pose.heading), Math.cos(target.heading - pose.heading));
  return {
    ...target,
    eye: lerp(pose.eye, target.eye, moved),
    heading: pose.heading + turned * turn,
    pitch: pose.pitch + turned * (target.pitch - pose.pitch),
  };
}

function cameraFor(
  { scene: { committed } }: Workspace,
  { head, bearing, scale }: AvatarPose,
  isBeside: boolean,
): CameraPose {
  const heading = headingOf({ forward: head.direction, up: UP });
  const pitch = Math.asin(head.direction[2]);
  if (bearing === 'orbiting') return { eye: head.origin, heading, pitch };
  if (!isBeside) return { eye: head.origin, heading, pitch, fieldOfView: WIDE_VIEW };
  const direction = normalize(turnAboutUp([0.35, -1, 0.22], heading));
  const wall = raycast(
    committed.peek(),
    { origin: head.origin, direction },
    { limit: (BEHIND + 0.2) * scale },
  );
  const range = wall ? Math.max(0, wall.along - 0.2 * scale) : BEHIND * scale;
  return {
    eye: addScaled(head.origin, direction, range),
    heading,
    pitch: pitch / 2 - 0.12,
    fieldOfView: WIDE_VIEW,
  };
}

/** Keeps the page's camera with the person who is followed or watched. Returns how to stop. */
export function keepUp(viewport: CanvasView, workspace: Workspace, presence: Presence): () => void {
  const { navigation } = workspace;
  const { isImmersed } = workspace.navigation;
  return effect(() => {
    const following = presence.following.value;
    if (!following || isImmersed.value) return;
    navigation.isWalking.value = false;
    let last = performance.now();
    let frame = requestAnimationFrame(function step() {
      const time = performance.now();
      const pose = viewport.pose.peek();
      const other = presence.poseOf(following.peer, time);
      const longestStep = other?.bearing === 'orbiting' ? Infinity : TELEPORT * (other?.scale ?? 1);
      const next =
        other &&
        steadied(
          pose,
          cameraFor(workspace, other, following.how === 'beside'),
          (time - last) / 1000,
          longestStep,
        );
      const change =
        next &&
        distance(next.eye, pose.eye) +
          Math.abs(next.heading - pose.heading) +
          Math.abs(next.pitch - pose.pitch);
      if (next && (change! > 1e-4 || next.fieldOfView !== pose.fieldOfView)) viewport.pose.value = next;
      last = time;
      frame = requestAnimationFrame(step);
    });
    return () => cancelAnimationFrame(frame);
  });
}
