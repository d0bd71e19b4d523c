import { effect, signal, untracked, type ReadonlySignal } from '@preact/signals-core';
import type { Theme } from '../panels/theme';
import type { ModelView } from '../scene/model/model-view';
import type { PaperView } from '../scene/paper-view';
import { showReview } from '../scene/review-scene';
import { Stage } from '../scene/stage';
import type { Session } from './session';

const MOST_LOSSES = 10;

/** Keeps a stage that shows whatever is open. When the GPU drops its context, a new stage takes over. */
export class Display {
  /** Undefined where there is no WebGL 2. */
  readonly stage = signal<Stage | undefined>(undefined);
  models: ModelView | undefined;
  paper: ReadonlySignal<PaperView | undefined> | undefined;
  private losses = 0;

  constructor(session: Session, theme: ReadonlySignal<Theme>) {
    this.start();
    effect(() => {
      const stage = this.stage.value;
      const review = session.current.value;
      const scene =
        stage && review && untracked(() => showReview(stage, review.toolbox, review.drafting, theme));
      this.models = scene?.models;
      this.paper = scene?.paper;
      if (review) review.photographer = scene?.photographer;
      return () => scene?.close();
    });
  }

  /** Resolves when what is open has been drawn in full. */
  async settled(): Promise<void> {
    await this.stage.value?.settled();
  }

  /** A GPU that has just been reset may need a moment, and one that keeps failing is left alone. */
  private recover(): void {
    const lost = this.stage.value;
    this.stage.value = undefined;
    lost?.dispose();
    if (++this.losses > MOST_LOSSES) return;
    this.start();
    if (!this.stage.value) setTimeout(() => this.recover(), 1000);
  }

  private start(): void {
    const canvas = document.createElement('canvas');
    try {
      // On a computer with two GPUs, entering VR can itself lose the context. The next try must not.
      this.stage.value = new Stage(canvas, this.losses > 0);
      canvas.addEventListener('webglcontextlost', () => this.recover(), { once: true });
    } catch {
      this.stage.value = undefined;
    }
  }
}
