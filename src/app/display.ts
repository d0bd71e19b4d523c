import { effect, type ReadonlySignal, signal, untracked } from '@preact/signals-core';
import type { ModelView } from '../renderer/model/model-view';
import type { PaperView } from '../renderer/paper-view';
import { Renderer } from '../renderer/renderer';
import { showReview } from '../renderer/review-scene';
import type { Theme } from '../ui/theme';
import type { Session } from './session';

const MOST_LOSSES = 10;

/** Keeps a renderer that shows whatever is open. When the WebGL context is lost, a new renderer takes over. */
export class Display {
  /** It is undefined where there is no WebGL 2. */
  readonly renderer = signal<Renderer | undefined>(undefined);
  models: ModelView | undefined;
  paper: PaperView | undefined;
  private losses = 0;

  constructor(session: Session, theme: ReadonlySignal<Theme>) {
    this.start();
    effect(() => {
      const renderer = this.renderer.value;
      const review = session.current.value;
      const scene =
        renderer && review && untracked(() => showReview(renderer, review.toolbox, review.ui.overlay, theme));
      this.models = scene?.models;
      this.paper = scene?.paper;
      if (review) review.snapshots = scene?.snapshots;
      return () => scene?.close();
    });
  }

  /** Resolves when what is open has been drawn in full. */
  async settled(): Promise<void> {
    await this.renderer.value?.settled();
  }

  /** A GPU that has just been reset may need a moment, and one that keeps failing is left alone. */
  private recover(): void {
    const lost = this.renderer.value;
    this.renderer.value = undefined;
    lost?.dispose();
    this.losses++;
    if (this.losses > MOST_LOSSES) return;
    this.start();
    if (!this.renderer.value) setTimeout(() => this.recover(), 1000);
  }

  private start(): void {
    const canvas = document.createElement('canvas');
    try {
      // On a computer with two GPUs, entering VR can itself lose the context. The next try must not.
      this.renderer.value = new Renderer(canvas, this.losses > 0);
      canvas.addEventListener('webglcontextlost', () => this.recover(), { once: true });
    } catch {
      this.renderer.value = undefined;
    }
  }
}
