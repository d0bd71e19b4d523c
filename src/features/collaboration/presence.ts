import { signal } from '@preact/signals-core';
import type { Ray } from '../../geometry/math/ray';
import { distance, lerp, normalize } from '../../geometry/math/vector';
import type { AvatarPose } from '../../renderer/overlay/overlay';
import type { Role } from '../../review/roles';

/** A page sends its pose this often while it changes, in milliseconds. */
export const POSE_INTERVAL = 50;
/** Poses are shown this many milliseconds late, so that there is mostly a next one to move towards. */
const INTERPOLATION_DELAY = 110;
/** When a pose arrives, this many earlier ones are kept. */
const EARLIER_SAMPLES = 5;
/** A longer step than this, in the person's real metres, was a teleport. */
const MAX_STEP = 1.5;
/** Unit directions this far apart are nearly opposite, and have no stable direction between them. */
const NEARLY_OPPOSITE = 1.9;

/** Somebody else who is in the walkthrough now. */
export interface Person {
  /** Each open page has a number of its own. */
  readonly peer: number;
  readonly name: string;
  readonly color: string;
  readonly role: Role;
}

export type FollowMode = 'beside' | 'through their eyes';

interface PoseSample {
  readonly time: number;
  readonly pose: AvatarPose;
}

/** Holds the other people, their poses, and whom this person follows. It outlives any one review. */
export class Presence {
  readonly people = signal<readonly Person[]>([]);
  /** Counts up whenever poses arrive. */
  readonly poseVersion = signal(0);
  readonly following = signal<{ readonly peer: number; readonly how: FollowMode } | undefined>(undefined);
  /** This person's own hands, which the headset sets. */
  hands: readonly Ray[] = [];
  /** Each peer's latest poses, oldest first. */
  private readonly samplesByPeer = new Map<number, PoseSample[]>();

  addPose(peer: number, pose: AvatarPose, time: number): void {
    const samples = (this.samplesByPeer.get(peer) ?? []).slice(-EARLIER_SAMPLES);
    const last = samples.at(-1);
    // A person who has stood still sent nothing meanwhile, and starts to move only now.
    if (last && time - last.time > 2 * INTERPOLATION_DELAY)
      samples.push({ ...last, time: time - POSE_INTERVAL });
    samples.push({ time: Math.max(time, (last?.time ?? 0) + 1), pose });
    this.samplesByPeer.set(peer, samples);
  }

  setPeople(people: readonly Person[]): void {
    const isPresent = (peer: number | undefined) => people.some((person) => person.peer === peer);
    for (const peer of this.samplesByPeer.keys()) {
      if (!isPresent(peer)) this.samplesByPeer.delete(peer);
    }
    if (!isPresent(this.following.peek()?.peer)) this.following.value = undefined;
    this.people.value = people;
  }

  /** Gives the pose to show at a time. Without a time, it gives the latest pose. */
  poseOf(peer: number | undefined, time = Infinity): AvatarPose | undefined {
    const samples = peer === undefined ? undefined : this.samplesByPeer.get(peer);
    const shownTime = time - INTERPOLATION_DELAY;
    const before = samples?.findLast((sample) => sample.time <= shownTime);
    const after = samples?.find((sample) => sample.time > shownTime);
    if (!before || !after) return (before ?? after)?.pose;
    return interpolatePose(before.pose, after.pose, (shownTime - before.time) / (after.time - before.time));
  }

  isAnyoneMovingAt(time: number): boolean {
    const isStillToShow = (sample: PoseSample) => sample.time > time - INTERPOLATION_DELAY;
    return [...this.samplesByPeer.values()].some((samples) => samples.some(isStillToShow));
  }
}

function interpolatePose(from: AvatarPose, to: AvatarPose, fraction: number): AvatarPose {
  const hasTeleported =
    to.bearing !== 'orbiting' && distance(from.head.origin, to.head.origin) > MAX_STEP * to.scale;
  if (hasTeleported || from.bearing !== to.bearing) return to;
  return {
    ...to,
    head: interpolateRay(from.head, to.head, fraction),
    scale: from.scale + fraction * (to.scale - from.scale),
    hands: to.hands.map((hand, index) => interpolateRay(from.hands[index], hand, fraction)),
    pointer: interpolatePointer(from.pointer, to.pointer, fraction),
  };
}

function interpolateRay(from: Ray | undefined, to: Ray, fraction: number): Ray {
  if (!from || distance(from.direction, to.direction) >= NEARLY_OPPOSITE) return to;
  return {
    origin: lerp(from.origin, to.origin, fraction),
    direction: normalize(lerp(from.direction, to.direction, fraction)),
  };
}

function interpolatePointer(
  from: AvatarPose['pointer'],
  to: AvatarPose['pointer'],
  fraction: number,
): AvatarPose['pointer'] {
  if (!from || !to) return to;
  return [lerp(from[0], to[0], fraction), lerp(from[1], to[1], fraction)];
}
