import type { ShaderVariant } from '../../src/renderer/gpu/program';
import type { Renderer } from '../../src/renderer/renderer';
import { headsetShaderVariants } from '../../src/renderer/shader-variants';
import { INPUT_MODEL_PROGRAM } from '../input/models/input-mesh';

/** In milliseconds. */
const PAUSE_BETWEEN_LINKS = 30;

/** Links every shader that a session can need, one at a time, so that no later frame has to wait for one. */
export class ShaderLinker {
  private readonly waiting: ShaderVariant[];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly renderer: Renderer,
    isMultiview: boolean,
  ) {
    const hands = { program: INPUT_MODEL_PROGRAM, defines: { HEADSET: true, MULTIVIEW: isMultiview } };
    this.waiting = [hands, ...headsetShaderVariants(isMultiview)];
  }

  /** Starts on the next variant that is not linked yet, if there is one. */
  linkNext(): void {
    for (let next = this.waiting.shift(); next; next = this.waiting.shift())
      if (this.renderer.program(next.program).link(next.defines)) return;
  }

  /** Goes on between other tasks, until all are linked or `stop` is called. */
  linkInBackground(): void {
    if (this.waiting.length === 0) return;
    this.timer = setTimeout(() => {
      this.linkNext();
      this.linkInBackground();
    }, PAUSE_BETWEEN_LINKS);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.waiting.length = 0;
  }
}
