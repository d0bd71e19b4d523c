import type { Workspace } from '../../../interaction/workspace';
import { destinationBeside, isLeftBehind } from './stand-beside';
import type { Walkthrough } from './walkthrough';

/** In milliseconds. A headset that follows is moved seldom, since each move is a teleport. */
const FOLLOW_INTERVAL = 1500;

/** Returns false if nothing is known yet of where that person is. */
export function goToPerson(
  walkthrough: Walkthrough,
  workspace: Pick<Workspace, 'navigation' | 'scene'>,
  peer: number | undefined,
): boolean {
  if (peer === undefined) return false;
  const pose = walkthrough.presence.poseOf(peer);
  if (!pose) return false;
  workspace.navigation.goTo(destinationBeside(workspace, pose, walkthrough.slotBeside(peer)));
  return true;
}

/** Teleports a headset after the person whom it follows. Returns a function that ends this. */
export function followInHeadset(
  walkthrough: Walkthrough,
  workspace: Pick<Workspace, 'navigation' | 'scene'>,
): () => void {
  const { presence } = walkthrough;
  const timer = setInterval(() => {
    if (!workspace.navigation.isImmersed.peek()) return;
    const peer = presence.following.peek()?.peer;
    const pose = presence.poseOf(peer);
    if (pose && isLeftBehind(workspace, pose)) goToPerson(walkthrough, workspace, peer);
  }, FOLLOW_INTERVAL);
  return () => clearInterval(timer);
}
