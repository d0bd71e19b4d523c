import { signal } from '@preact/signals-core';
import type { Ray } from '../../geometry/math/ray';
import { distance, lerp, normalize } from '../../geometry/math/vector';
import type { AvatarPose } from '../../renderer/overlay/overlay';
import type { Role } from '../../review/roles';

export const BEARINGS = [
  'orbiting',
  'on foot',
  'in a headset',
] as const satisfies readonly AvatarPose['bearing'][];

/** Somebody else who is in the walkthrough now. */
export interface Person {
  /** One for each open page. */
  readonly peer: number;
  readonly name: string;
  readonly color: string;
  readonly role: Role;
}

/** In milliseconds. Poses are shown this much late, so that there is mostly a next one to move towards. */
const DELAY = 110;
const USUAL_INTERVAL = 50;
/** A longer step, in the person's own metres, was a teleport. */
const LONGEST_STEP = 1.5;

/** The other people, and how this person keeps up with them. It goes from review to review. */
export class Presence {
  readonly people = signal<readonly Person[]>([]);
  /** Changes with every pose that arrives. */
  readonly arrivals = signal(0);
  readonly following = signal<
    { readonly peer: number; readonly how: 'beside' | 'through their eyes' } | undefined
  >(undefined);

  /** This person's own, which a headset sets. */
  hands: readonly Ray[] = [];
  private readonly tracks = new Map<number, { time: number; pose: AvatarPose }[]>();

  hear(peer: number, pose: AvatarPose, time: number): void {
    const track = (this.tracks.get(peer) ?? []).slice(-5);
    const last = track.at(-1);
    // One who has stood still sent nothing, and starts to move only now.
    if (last && time - last.time > 2 * DELAY) track.push({ ...last, time: time - USUAL_INTERVAL });
    this.tracks.set(peer, [...track, { time: Math.max(time, (last?.time ?? 0) + 1), pose }]);
  }

  meet(people: readonly Person[]): void {
    const isHere = (peer: number) => people.some((person) => person.peer === peer);
    for (const peer of this.tracks.keys()) if (!isHere(peer)) this.tracks.delete(peer);
    if (!isHere(this.following.peek()?.peer ?? -1)) this.following.value = undefined;
    this.people.value = people;
  }

  /** With no time, the latest. */
  poseOf(peer: number | undefined, time = Infinity): AvatarPose | undefined {
    const track = this.tracks.get(peer ?? -1) ?? [];
    const next = track.findIndex((sample) => sample.time > time - DELAY);
    if (next <= 0) return track.at(next)?.pose;
    const from = track[next - 1]!;
    const to = track[next]!;
    return between(from.pose, to.pose, (time - DELAY - from.time) / (to.time - from.time));
  }

  isAnyoneMovingAt(time: number): boolean {
    return [...this.tracks.values()].some((track) => track.at(-1)!.time > time - DELAY);
  }
}

function between(from: AvatarPose, to: AvatarPose, share: number): AvatarPose {
  const hasJumped =
    to.bearing !== 'orbiting' && distance(from.head.origin, to.head.origin) > LONGEST_STEP * to.scale;
  if (hasJumped || from.bearing !== to.bearing) return to;
  const ray = (a: Ray | undefined, b: Ray): Ray =>
    a && distance(a.direction, b.direction) < 1.9
      ? {
          origin: lerp(a.origin, b.origin, share),
          direction: normalize(lerp(a.direction, b.direction, share)),
        }
      : b;
  const before = from.pointer;
  const after = to.pointer;
  return {
    ...to,
    head: ray(from.head, to.head),
    scale: from.scale + share * (to.scale - from.scale),
    hands: to.hands.map((hand, i) => ray(from.hands[i], hand)),
    pointer: before && after ? [lerp(before[0], after[0], share), lerp(before[1], after[1], share)] : after,
  };
}
