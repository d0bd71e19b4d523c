import { signal } from '@preact/signals-core';
import { itemAt } from '../src/geometry/math/lists';
import type { Settings } from '../src/interaction/settings';
import { ICONS } from '../src/ui/icons';
import type { Panel, Row } from '../src/ui/panel';

/** What a newcomer has done so far. */
export type GuideProgress = Record<'hasSelected' | 'hasMoved' | 'hasTurned' | 'hasOpenedTools', boolean>;

type Instruction = (offHand: 'left' | 'right') => string;

interface GuideStep {
  readonly isDoneWhen: keyof GuideProgress;
  readonly title: string;
  readonly instruction: Instruction;
}

const CONTROLLER_STEPS: readonly GuideStep[] = [
  {
    isDoneWhen: 'hasSelected',
    title: 'Select something',
    instruction: () => 'Point at a wall and pull the trigger.',
  },
  {
    isDoneWhen: 'hasMoved',
    title: 'Go somewhere',
    instruction: () => 'Push a stick forward, aim at the floor, and let go.',
  },
  { isDoneWhen: 'hasTurned', title: 'Turn', instruction: () => 'Push a stick to one side.' },
  {
    isDoneWhen: 'hasOpenedTools',
    title: 'Open your tools',
    instruction: (offHand) => `Press ${offHand === 'left' ? 'X' : 'A'}. Press it again to put them away.`,
  },
];

/** Tracked hands have no gesture for turning. */
const HAND_STEPS: readonly GuideStep[] = [
  {
    isDoneWhen: 'hasSelected',
    title: 'Select something',
    instruction: () => 'Point at a wall, and pinch with thumb and finger.',
  },
  {
    isDoneWhen: 'hasMoved',
    title: 'Go somewhere',
    instruction: (offHand) => `Hold a pinch with your ${offHand} hand, aim at the floor, and let go.`,
  },
  {
    isDoneWhen: 'hasOpenedTools',
    title: 'Open your tools',
    instruction: (offHand) => `Raise your ${offHand} palm towards your face.`,
  },
];

/** A short tutorial. Each step passes when it has been done, and the last ends the guide for good. */
export class Guide implements Panel {
  readonly title = 'Getting started';
  readonly icon = ICONS.guide;
  private readonly stepIndex = signal(0);
  private readonly steps = signal(CONTROLLER_STEPS);

  constructor(private readonly settings: Pick<Settings, 'guide' | 'mainHand'>) {}

  update(progress: GuideProgress, usesHands: boolean): void {
    const steps = usesHands ? HAND_STEPS : CONTROLLER_STEPS;
    this.steps.value = steps;
    const nextIndex = steps.findIndex(({ isDoneWhen }) => !progress[isDoneWhen]);
    if (nextIndex < 0) this.finish();
    this.stepIndex.value = Math.max(0, nextIndex);
  }

  rows(): Row[] {
    const steps = this.steps.value;
    const index = this.stepIndex.value;
    const step = itemAt(steps, index);
    const offHand = this.settings.mainHand.value === 'right' ? 'left' : 'right';
    return [
      { kind: 'heading', text: step.title, detail: `${index + 1} of ${steps.length}` },
      { kind: 'text', text: step.instruction(offHand) },
      { kind: 'buttons', label: 'Guide', actions: [{ label: 'Skip the guide', run: () => this.finish() }] },
    ];
  }

  private finish(): void {
    this.settings.guide.value = 'done';
  }
}
