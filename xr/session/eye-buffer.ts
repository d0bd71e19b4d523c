import { Color4 } from '@babylonjs/core/Maths/math.color';
import type { Matrix } from '@babylonjs/core/Maths/math.vector';
import type { Gpu } from '../../src/renderer/gpu/gpu';
import { type RenderView, restoreDefaultState } from '../../src/renderer/gpu/program';

/** One of a frame's views, with the matrix that takes local coordinates to its clip space. */
export interface Eye {
  readonly view: XRView;
  readonly matrix: Matrix;
}

/** What a session's frames are drawn into. */
export interface EyeBuffer {
  readonly layer: XRWebGLLayer | XRProjectionLayer;
  readonly isMultiview: boolean;
  /** Binds the buffer for each render pass in turn, and gives that pass's view. */
  bindPasses(eyes: readonly Eye[]): Iterable<RenderView>;
  dispose(): void;
}

const TRANSPARENT = new Color4(0, 0, 0, 0);

/** A runtime clears its own buffers, but a tiled GPU is spared loading them only by an explicit clear. */
export function clearEyeBuffer(gpu: Gpu): void {
  restoreDefaultState(gpu);
  gpu.clear(TRANSPARENT, true, true);
}

/** Every headset offers this: one framebuffer that holds all views, with a render pass for each. */
export class SideBySideBuffer implements EyeBuffer {
  readonly layer: XRWebGLLayer;
  readonly isMultiview = false;

  constructor(
    private readonly gpu: Gpu,
    session: XRSession,
    alpha: boolean,
  ) {
    // The depth buffer is cleared before the hands and windows are drawn, so it would mislead a compositor.
    const settings = { antialias: true, alpha, stencil: false, ignoreDepthValues: true };
    this.layer = new XRWebGLLayer(session, gpu.gl, settings);
  }

  *bindPasses(eyes: readonly Eye[]): Iterable<RenderView> {
    const { gpu, layer } = this;
    let isCleared = false;
    for (const { view, matrix } of eyes) {
      const viewport = layer.getViewport(view);
      if (!viewport?.width) continue;
      gpu.bindExternalFramebuffer(layer.framebuffer, viewport);
      if (!isCleared) clearEyeBuffer(gpu);
      isCleared = true;
      yield { matrix, isHeadset: true };
    }
  }

  /** The runtime owns the framebuffer. */
  dispose(): void {}
}
