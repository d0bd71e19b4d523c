import { effect, signal, untracked, type ReadonlySignal } from '@preact/signals-core';
import type { Theme } from '../panels/theme';
import { showReview } from '../scene/review-scene';
import { Stage } from '../scene/stage';
import type { Session } from './session';

/** Keeps a stage that shows whatever is open. When the GPU drops its context, a new stage takes over. */
export class Display {
  /** Undefined where there is no WebGL 2. */
  readonly stage = signal<Stage | undefined>(undefined);

  constructor(session: Session, theme: ReadonlySignal<Theme>) {
    this.start();
    effect(() => {
      const [stage, review] = [this.stage.value, session.current.value];
      return stage && review && untracked(() => showReview(stage, review.toolbox, theme));
    });
  }

  /** Resolves when what is open has been drawn in full. */
  async settled(): Promise<void> {
    await this.stage.value?.settled();
  }

  private start(): void {
    const canvas = document.createElement('canvas');
    const lost = this.stage.value;
    try {
      this.stage.value = new Stage(canvas);
      canvas.addEventListener('webglcontextlost', () => this.start(), { once: true });
    } catch {
      this.stage.value = undefined;
    }
    lost?.dispose();
  }
}
