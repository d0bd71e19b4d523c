import { signal } from '@preact/signals-core';
import type { Settings } from '../src/interaction/settings';
import { ICONS } from '../src/ui/icons';
import type { Panel } from '../src/ui/panel';

/** What a newcomer has done so far. */
export type Tried = Record<'selecting' | 'moving' | 'turning' | 'menu', boolean>;

const STEPS: {
  readonly needs: keyof Tried;
  readonly title: string;
  say(off: string): [controllers: string, hands?: string];
}[] = [
  {
    needs: 'selecting',
    title: 'Select something',
    say: () => ['Point at a wall and pull the trigger.', 'Point at a wall, and pinch with thumb and finger.'],
  },
  {
    needs: 'moving',
    title: 'Go somewhere',
    say: (off) => [
      'Push a stick forward, aim at the floor, and let go.',
      `Hold a pinch with your ${off} hand, aim at the floor, and let go.`,
    ],
  },
  { needs: 'turning', title: 'Turn', say: () => ['Push a stick to one side.'] },
  {
    needs: 'menu',
    title: 'Open your tools',
    say: (off) => [
      `Press ${off === 'left' ? 'X' : 'A'}. Press it again to put them away.`,
      `Raise your ${off} palm towards your face.`,
    ],
  },
];

/** A short guided start. Each step passes when it has been done, and the last ends the guide for good. */
export class Guide implements Panel {
  readonly title = 'Getting started';
  readonly icon = ICONS.guide;
  private readonly step = signal(0);
  private readonly usesHands = signal(false);

  constructor(private readonly settings: Settings) {}

  update(tried: Tried, usesHands: boolean): void {
    this.usesHands.value = usesHands;
    const next = this.steps.findIndex(({ needs }) => !tried[needs]);
    if (next < 0) this.settings.guide.value = 'done';
    this.step.value = Math.max(0, next);
  }

  rows(): ReturnType<Panel['rows']> {
    const { steps } = this;
    const off = this.settings.mainHand.value === 'right' ? 'left' : 'right';
    const step = steps[this.step.value]!;
    return [
      { kind: 'heading', text: step.title, detail: `${this.step.value + 1} of ${steps.length}` },
      { kind: 'text', text: step.say(off)[Number(this.usesHands.value)]! },
      {
        kind: 'buttons',
        label: 'Guide',
        actions: [{ label: 'Skip the guide', run: () => void (this.settings.guide.value = 'done') }],
      },
    ];
  }

  private get steps(): typeof STEPS {
    return STEPS.filter((step) => !this.usesHands.value || step.say('')[1]);
  }
}
