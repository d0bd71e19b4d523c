import { computed } from '@preact/signals-core';
import { distance } from '../../../geometry/math/vector';
import { raycast } from '../../../interaction/raycast';
import type { Toolbox } from '../../../interaction/toolbox';
import type { AvatarPose } from '../../../renderer/overlay/overlay';
import { encodePose } from '../pose-codec';
import type { Walkthrough } from './walkthrough';

/** A ray that starts further from the eye than this, in the person's real metres, comes from no hand. */
const ARM_REACH = 2;

/** Makes a function that sends this person's pose if it has changed, or somebody has joined. */
export function createPoseSender(
  { presence, live, joinCount }: Walkthrough,
  { workspace, hovering }: Pick<Toolbox, 'workspace' | 'hovering'>,
): () => void {
  const { navigation, scene } = workspace;
  const pointedAt = computed(
    () => hovering.value && raycast(scene.committed.value, hovering.value.ray)?.point,
  );

  function currentPose(): AvatarPose {
    const { eye, forward, scale = 1, isImmersed } = navigation.viewer.peek();
    const pointerEnd = pointedAt.peek();
    const rayOrigin = hovering.peek()?.ray.origin ?? eye;
    const isFromHand = isImmersed && distance(rayOrigin, eye) < ARM_REACH * scale;
    const desktopMode = navigation.isWalking.peek() ? 'on foot' : 'orbiting';
    return {
      bearing: isImmersed ? 'in a headset' : desktopMode,
      head: { origin: eye, direction: forward },
      scale,
      hands: isImmersed ? presence.hands : [],
      pointer: pointerEnd && [isFromHand ? rayOrigin : eye, pointerEnd],
    };
  }

  let sentVersion = '';
  return () => {
    const bytes = encodePose(currentPose());
    const version = `${joinCount.peek()} ${bytes.join()}`;
    if (version === sentVersion || presence.people.peek().length === 0) return;
    const isSent = live.sendPose(bytes);
    if (isSent) sentVersion = version;
  };
}
