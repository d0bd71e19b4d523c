import { computed, effect, untracked } from '@preact/signals-core';
import { distance, type Vec3 } from '../../../geometry/math/vector';
import { raycast } from '../../../interaction/raycast';
import type { Toolbox } from '../../../interaction/toolbox';
import type { Workspace } from '../../../interaction/workspace';
import type { FeatureContext } from '../../../registry/feature-context';
import type { AvatarPose } from '../../../renderer/overlay/overlay';
import { keyOf } from '../../../review/element-keys';
import { tourPlayerOf } from '../../tours/ui';
import { encodePose } from '../pose-codec';
import { SharedDrags } from './shared-drags';
import { destinationBeside, isLeftBehind } from './stand-beside';
import type { Walkthrough } from './walkthrough';

/** In milliseconds. A headset that follows is moved seldom, since each move is a jump. */
const POSE_INTERVAL = 50;
const FOLLOW_INTERVAL = 1500;

/** False if nothing is known yet of where they are. */
export function goToPerson(
  walkthrough: Walkthrough,
  workspace: Workspace,
  peer: number | undefined,
): boolean {
  const pose = walkthrough.presence.poseOf(peer);
  if (pose) workspace.navigation.goTo(destinationBeside(workspace, pose, walkthrough.placeBeside(peer!)));
  return pose !== undefined;
}

/** Joins a loaded workspace to a walkthrough, both ways. Returns how to stop. */
export function share(walkthrough: Walkthrough, context: FeatureContext): () => void {
  const { workspace, toolbox } = context;
  const tours = tourPlayerOf(context);
  const { presence, live } = walkthrough;
  const drags = new SharedDrags(walkthrough, toolbox);
  const showPose = poseSender(walkthrough, toolbox);
  const present = presenter(walkthrough, workspace);
  const timers = [
    setInterval(() => (showPose(), drags.tell(), present()), POSE_INTERVAL),
    setInterval(() => {
      const peer = presence.following.peek()?.peer;
      const pose = workspace.navigation.isImmersed.peek() && presence.poseOf(peer);
      if (pose && isLeftBehind(workspace, pose)) goToPerson(walkthrough, workspace, peer);
    }, FOLLOW_INTERVAL),
  ];
  let isFirst = true;
  let selected = '';
  let followed: unknown;
  const stops = [
    drags.stop,
    walkthrough.gatherings.listen((peer) => {
      toolbox.cancel();
      if (goToPerson(walkthrough, workspace, peer)) workspace.notify('The host has gathered everyone.');
    }),
    workspace.navigation.isImmersed.subscribe((isImmersed) => {
      if (isImmersed && !tours.current.value) goToPerson(walkthrough, workspace, walkthrough.hostPeer);
    }),
    workspace.settings.author.subscribe((name) => !isFirst && live.tell({ type: 'name', name })),
    walkthrough.stage.subscribe((stage) => {
      workspace.review.document.presented.value = stage?.records;
      if (stage && stage.selection.join() !== selected)
        workspace.selection.change(workspace.review.revision.findAll(stage.selection), 'panel');
      selected = stage?.selection.join() ?? '';
    }),
    effect(() => {
      const led = walkthrough.tour.value;
      // The tour's records come by another socket, and may be later.
      if (!led || led === followed || (led.place && !tours.stopAt(led.place))) return;
      followed = led;
      untracked(() => tours.goTo(led.place));
    }),
    effect(() => {
      const place = tours.place.value;
      void walkthrough.newcomers.value;
      if (walkthrough.isHost.value && walkthrough.leadsTours.value)
        untracked(() => live.tell({ type: 'tour', place }));
    }),
  ];
  isFirst = false;
  return () => {
    for (const timer of timers) clearInterval(timer);
    for (const stop of stops) stop();
    workspace.review.document.presented.value = undefined;
  };
}

/** The pose is sent only when it has changed, or somebody has not had it. */
function poseSender(
  { presence, live, newcomers }: Walkthrough,
  { workspace, hovering }: Toolbox,
): () => void {
  const target = computed(
    () => hovering.value && raycast(workspace.scene.committed.value, hovering.value.ray)?.point,
  );
  let sent = '';
  return () => {
    const { eye, forward, scale = 1, isImmersed } = workspace.navigation.viewer.peek();
    const to = target.peek();
    const origin = hovering.peek()?.ray.origin ?? eye;
    const from: Vec3 = isImmersed && distance(origin, eye) < 2 * scale ? origin : eye;
    const pose: AvatarPose = {
      bearing: isImmersed ? 'in a headset' : workspace.navigation.isWalking.peek() ? 'on foot' : 'orbiting',
      head: { origin: eye, direction: forward },
      scale,
      hands: isImmersed ? presence.hands : [],
      pointer: to && [from, to],
    };
    const bytes = encodePose(pose);
    const stamp = `${newcomers.peek()} ${bytes.join()}`;
    if (stamp !== sent && presence.people.peek().length > 0 && live.showPose(bytes)) sent = stamp;
  };
}

function presenter(
  { isPresenting, newcomers, live }: Walkthrough,
  { review, selection }: Workspace,
): () => void {
  const stage = computed(() =>
    isPresenting.value
      ? {
          records: [...review.shown.value.values()].filter((record) => review.registry.isPersonal(record)),
          selection: selection.elements.value.map(keyOf),
        }
      : undefined,
  );
  const stamp = computed(() => (stage.value ? `${newcomers.value} ${JSON.stringify(stage.value)}` : ''));
  let sent = '';
  return () => {
    if (stamp.peek() !== sent) live.tell({ type: 'present', stage: stage.peek() });
    sent = stamp.peek();
  };
}
