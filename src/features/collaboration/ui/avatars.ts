import { computed } from '@preact/signals-core';
import type { Avatar, AvatarSource } from '../../../renderer/overlay/overlay';
import type { Person, Presence } from '../presence';

/** Gives the renderer the other people in a walkthrough. */
export function avatarsOf(presence: Presence): AvatarSource {
  function avatarAt({ peer, name, color }: Person, time: number): Avatar[] {
    const pose = presence.poseOf(peer, time);
    if (!pose) return [];
    const following = presence.following.peek();
    // There is no standing beside a person who orbits, so a follower shares their view too.
    const isWatched = following?.peer === peer && (following.how !== 'beside' || pose.bearing === 'orbiting');
    return [{ name, color, pose, isWatched }];
  }

  return {
    version: computed(() => [presence.people.value, presence.poseVersion.value]),
    avatarsAt: (time) => presence.people.peek().flatMap((person) => avatarAt(person, time)),
    isMovingAt: (time) => presence.isAnyoneMovingAt(time),
  };
}
