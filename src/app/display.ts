import { effect, type ReadonlySignal, signal, untracked } from '@preact/signals-core';
import type { ModelView } from '../renderer/model/model-view';
import type { PaperView } from '../renderer/paper-view';
import { Renderer } from '../renderer/renderer';
import { showReview } from '../renderer/review-scene';
import type { Theme } from '../ui/theme';
import type { Session } from './session';

const MOST_LOSSES = 10;
/** In milliseconds. A phone takes the context from a page in the background, so losses this far apart do not add up. */
const STABLE_TIME = 60_000;
/** In milliseconds. */
const RESTART_DELAY = 1000;

/** Why there is no 3D view, and what a person can do about it. */
interface GraphicsFailure {
  readonly title: string;
  readonly advice: string;
}

const NO_WEBGL: GraphicsFailure = {
  title: 'The 3D view cannot start',
  advice:
    'It needs WebGL 2. Turn on hardware acceleration in the browser’s settings, then reload. ' +
    'On an iPhone or iPad, turn off Lockdown Mode for this site.',
};

const KEEPS_FAILING: GraphicsFailure = {
  title: 'The 3D view has stopped',
  advice:
    'The graphics driver keeps failing. You can still export your review. ' +
    'Then restart the browser, and update the driver if this happens again.',
};

/** Keeps a renderer that shows whatever is open. When the WebGL context is lost, a new renderer takes over. */
export class Display {
  /** It is undefined after a failure, and between a lost context and the next. */
  readonly renderer = signal<Renderer | undefined>(undefined);
  /** It is set when there will be no renderer until the page is loaded again. */
  readonly failure = signal<GraphicsFailure | undefined>(undefined);
  models: ModelView | undefined;
  paper: PaperView | undefined;
  private losses = 0;
  private lastLossTime = 0;
  /** The renderer for which the GPU is known to have finished a frame. */
  private provenRenderer: Renderer | undefined;

  constructor(session: Session, theme: ReadonlySignal<Theme>) {
    if (!this.start()) this.failure.value = NO_WEBGL;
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

  /** As `settled`, but it waits out a lost context, and rejects if there is no working WebGL to show anything. */
  async shown(): Promise<void> {
    for (;;) {
      const renderer = await this.nextRenderer();
      await renderer.settled();
      const isProven = renderer === this.provenRenderer;
      // A faulty driver crashes at its first real frame, and the page hears of that only later.
      if (!isProven && this.isWorking(renderer)) await renderer.gpu.finished();
      if (!this.isWorking(renderer)) await waitUntil(() => this.renderer.value !== renderer);
      else if (isProven) return;
      else this.provenRenderer = renderer;
    }
  }

  private isWorking(renderer: Renderer): boolean {
    return renderer === this.renderer.peek() && !renderer.gpu.gl.isContextLost();
  }

  private async nextRenderer(): Promise<Renderer> {
    for (;;) {
      const renderer = this.renderer.peek();
      const failure = this.failure.peek();
      if (renderer) return renderer;
      if (failure) throw new Error(`${failure.title}. ${failure.advice}`);
      await waitUntil(() => this.renderer.value !== undefined || this.failure.value !== undefined);
    }
  }

  /** A GPU that has just been reset may need a moment, and one that keeps failing is left alone. */
  private recover(): void {
    const lost = this.renderer.value;
    this.renderer.value = undefined;
    lost?.dispose();
    if (lost && performance.now() - this.lastLossTime > STABLE_TIME) this.losses = 0;
    this.lastLossTime = performance.now();
    this.losses++;
    if (this.losses > MOST_LOSSES) this.failure.value = KEEPS_FAILING;
    else if (!this.start()) setTimeout(() => this.recover(), RESTART_DELAY);
  }

  /** Returns whether there is a renderer now. */
  private start(): boolean {
    const canvas = document.createElement('canvas');
    try {
      // On a computer with two GPUs, entering VR can itself lose the context. The next try must not.
      this.renderer.value = new Renderer(canvas, this.losses > 0);
      canvas.addEventListener('webglcontextlost', () => this.recover(), { once: true });
      return true;
    } catch {
      this.renderer.value = undefined;
      return false;
    }
  }
}

/** Resolves when a condition on signals holds. */
function waitUntil(condition: () => boolean): Promise<void> {
  return new Promise((resolve) => {
    const stop = effect(() => {
      if (!condition()) return;
      resolve();
      queueMicrotask(() => stop());
    });
  });
}
