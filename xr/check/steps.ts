import { signal } from '@preact/signals-core';
import { boxDiagonal, distanceToBox } from '../../src/geometry/math/box';
import { addScaled, UP, type Vec3 } from '../../src/geometry/math/vector';
import { standingPoseIn } from '../../src/interaction/navigation/spawn-points';
import type { OverlayAnnotation } from '../../src/interaction/overlay-annotation';
import { storeysOf } from '../../src/model/model';
import { canCopyOrDelete } from '../../src/review/edits/editability';
import { keyOf } from '../../src/review/element-keys';
import type { Headset } from '../headset';

/** In seconds. */
const TIME_BETWEEN = { teleports: 2.5, scrollSteps: 0.15, labels: 0.05 };
const SCROLL_STEPS_EACH_WAY = 12;
const MOST_STOREYS_VISITED = 4;

/** What a step does once it has begun. */
export interface StepScript {
  /** Is called after each frame, with the seconds since the step began. */
  tick?(seconds: number): void;
  /** Takes away all that the step has shown. */
  end?(): void;
}

export interface CheckStep {
  readonly name: string;
  /** What the person is asked to do meanwhile. */
  readonly instruction: string;
  readonly seconds: number;
  begin(headset: Headset): StepScript;
}

/** Gives a `tick` that does the work once in each period, with the count of the periods before. */
function every(period: number, work: (count: number) => void): StepScript['tick'] {
  let last = -1;
  return (seconds) => {
    const count = Math.floor(seconds / period);
    if (count !== last) work(count);
    last = count;
  };
}

function teleport({ options, playArea }: Headset): StepScript {
  const { models, scene, navigation } = options.review.workspace;
  const home = { feet: playArea.feet, heading: playArea.gazeHeading };
  const poses = storeysOf(models)
    .slice(0, MOST_STOREYS_VISITED)
    .flatMap(({ element }) => standingPoseIn(scene.committed.value, element) ?? []);
  const visit = (count: number) => {
    const { feet, heading } = poses[count % poses.length] ?? home;
    navigation.goTo({ pose: { feet, heading: heading + (count * Math.PI) / 2 } });
  };
  return { tick: every(TIME_BETWEEN.teleports, visit), end: () => navigation.goTo({ pose: home }) };
}

function scroll({ options, windows }: Headset): StepScript {
  const { layout } = windows.handWindow;
  const pageBefore = layout.page.value;
  layout.show(options.review.ui.panel('search'));
  windows.float();
  const scrollOnce = (count: number) =>
    layout.scrollBy(Math.floor(count / SCROLL_STEPS_EACH_WAY) % 2 ? -1 : 1);
  const end = () => {
    layout.show(pageBefore);
    windows.dismiss();
  };
  return { tick: every(TIME_BETWEEN.scrollSteps, scrollOnce), end };
}

function sweepSection({ options, playArea }: Headset): StepScript {
  const { review } = options.review.workspace;
  const { feet } = playArea;
  const tick = (seconds: number) => {
    const origin = addScaled(feet, UP, 1.8 + 0.6 * Math.cos(seconds));
    review.preview({ type: 'section', id: 'device-check', origin, normal: UP });
  };
  return { tick, end: () => review.preview(undefined) };
}

/** The element's size counts as distance, so that a chair is chosen sooner than the floor under the person. */
function moveElement({ options, playArea }: Headset): StepScript {
  const { review, scene } = options.review.workspace;
  const sceneState = scene.committed.value;
  const { origin, direction } = playArea.rayToProject(playArea.head);
  const ahead = addScaled(origin, direction, 3);
  let nearest: { readonly key: string; readonly score: number } | undefined;
  for (const element of sceneState.visibleSolids()) {
    const score = distanceToBox(element.box, ahead) + boxDiagonal(element.box) / 2;
    const isBetter = !nearest || score < nearest.score;
    if (isBetter && canCopyOrDelete(sceneState.revision, element)) nearest = { key: keyOf(element), score };
  }
  if (!nearest) return {};
  const ids = [nearest.key];
  const tick = (seconds: number) =>
    review.preview({ type: 'move', ids, by: [0.5 * Math.sin(seconds), 0, 0.01] });
  return { tick, end: () => review.preview(undefined) };
}

function addLabels({ options, playArea }: Headset): StepScript {
  const annotations = signal<readonly OverlayAnnotation[]>([]);
  const { feet } = playArea;
  const addOne = (count: number) => {
    const range = 2 + (count % 5);
    const at: Vec3 = [feet[0] + range * Math.cos(count), feet[1] + range * Math.sin(count), feet[2] + 0.5];
    const shapes = () => [{ kind: 'leader', points: [at], text: `Label ${count + 1}` } as const];
    annotations.value = [...annotations.value, { points: [at], labelStyle: 'note', shapes }];
  };
  return {
    tick: every(TIME_BETWEEN.labels, addOne),
    end: options.review.ui.add({ overlay: { annotations } }),
  };
}

function showTabletop({ options }: Headset): StepScript {
  const { isWalking } = options.review.workspace.navigation;
  isWalking.value = false;
  const end = () => {
    isWalking.value = true;
  };
  return { end };
}

const WATCH = 'You need do nothing. Your review is not changed.';

/** Together they take a minute. They only preview what they show, and store nothing. */
export const CHECK_STEPS: readonly CheckStep[] = [
  {
    name: 'Looking around',
    instruction: 'Turn your head, and look all around.',
    seconds: 6,
    begin: () => ({}),
  },
  { name: 'Teleporting', instruction: WATCH, seconds: 10, begin: teleport },
  { name: 'Scrolling a panel', instruction: WATCH, seconds: 7, begin: scroll },
  { name: 'Sweeping a section', instruction: WATCH, seconds: 8, begin: sweepSection },
  { name: 'Moving an element', instruction: WATCH, seconds: 6, begin: moveElement },
  { name: 'Adding labels', instruction: WATCH, seconds: 6, begin: addLabels },
  { name: 'Tabletop', instruction: WATCH, seconds: 7, begin: showTabletop },
  {
    name: 'Your controls',
    instruction: 'Pull each trigger and squeeze each grip, or pinch with each hand.',
    seconds: 10,
    begin: () => ({}),
  },
];
