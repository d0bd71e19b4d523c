import { computed, signal } from '@preact/signals-core';
import { itemAt } from '../src/geometry/math/lists';
import type { Settings } from '../src/interaction/settings';
import { ICONS } from '../src/ui/icons';
import type { Panel, Row } from '../src/ui/panel';
import { type GuideProgress, guideStepsFor } from './guide-steps';
import type { InputStyle } from './input/input-sources';

/** A short tutorial. Each step passes when it has been done, and the last ends the guide for good. */
export class Guide implements Panel {
  readonly title = 'Getting started';
  readonly icon = ICONS.guide;
  private readonly stepIndex = signal(0);
  private readonly style = signal<InputStyle>('gaze and pinch');
  private readonly steps = computed(() => {
    const offHand = this.settings.mainHand.value === 'right' ? 'left' : 'right';
    return guideStepsFor(this.style.value, offHand);
  });

  constructor(private readonly settings: Pick<Settings, 'guide' | 'mainHand'>) {}

  update(progress: GuideProgress, style: InputStyle): void {
    this.style.value = style;
    const nextIndex = this.steps.value.findIndex(({ isDoneWhen }) => !progress[isDoneWhen]);
    if (nextIndex < 0) this.finish();
    this.stepIndex.value = Math.max(0, nextIndex);
  }

  rows(): Row[] {
    const steps = this.steps.value;
    const index = this.stepIndex.value;
    const step = itemAt(steps, index);
    return [
      { kind: 'heading', text: step.title, detail: `${index + 1} of ${steps.length}` },
      { kind: 'text', text: step.instruction },
      { kind: 'buttons', label: 'Guide', actions: [{ label: 'Skip the guide', run: () => this.finish() }] },
    ];
  }

  private finish(): void {
    this.settings.guide.value = 'done';
  }
}
