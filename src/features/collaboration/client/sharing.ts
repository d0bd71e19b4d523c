import type { FeatureContext } from '../../../registry/feature-context';
import { tourPlayerOf } from '../../tours/ui';
import { POSE_INTERVAL } from '../presence';
import { followInHeadset, goToPerson } from './following';
import { createPoseSender } from './pose-sender';
import { createPresentationSender, showPresentation } from './presentation';
import { SharedDrags } from './shared-drags';
import { followHostsTour, leadTour } from './shared-tours';
import type { Walkthrough } from './walkthrough';

/** Connects a loaded workspace to a walkthrough, in both directions. Returns a function that disconnects it. */
export function shareWorkspace(walkthrough: Walkthrough, context: FeatureContext): () => void {
  const { workspace, toolbox } = context;
  const tourPlayer = tourPlayerOf(context);
  const drags = new SharedDrags(walkthrough, toolbox);
  const sendPose = createPoseSender(walkthrough, toolbox);
  const sendPresentation = createPresentationSender(walkthrough, workspace);
  const sendTimer = setInterval(() => {
    sendPose();
    drags.sendOwnDrag();
    sendPresentation();
  }, POSE_INTERVAL);

  function onGather(hostPeer: number): void {
    toolbox.cancel();
    const hasMoved = goToPerson(walkthrough, workspace, hostPeer);
    if (hasMoved) workspace.notify('The host has gathered everyone.');
  }

  function onImmersionChange(isImmersed: boolean): void {
    if (isImmersed && !tourPlayer.current.value) goToPerson(walkthrough, workspace, walkthrough.hostPeer);
  }

  const stops = [
    () => clearInterval(sendTimer),
    followInHeadset(walkthrough, workspace),
    () => drags.stop(),
    walkthrough.gatherEvents.listen(onGather),
    workspace.navigation.isImmersed.subscribe(onImmersionChange),
    sendNameChanges(walkthrough, context),
    showPresentation(walkthrough, workspace),
    followHostsTour(walkthrough, tourPlayer),
    leadTour(walkthrough, tourPlayer),
  ];
  return () => {
    for (const stop of stops) stop();
    workspace.review.document.presented.value = undefined;
  };
}

function sendNameChanges({ live }: Walkthrough, { workspace }: FeatureContext): () => void {
  // A subscriber is called at once with the current name, which is no change.
  let isSubscribed = false;
  const unsubscribe = workspace.settings.author.subscribe((name) => {
    if (isSubscribed) live.sendEvent({ type: 'name', name });
  });
  isSubscribed = true;
  return unsubscribe;
}
