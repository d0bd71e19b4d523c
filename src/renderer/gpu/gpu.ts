import { Constants } from '@babylonjs/core/Engines/constants';
import { Engine } from '@babylonjs/core/Engines/engine';

export const TRIANGLES = Constants.MATERIAL_TriangleFillMode;
export const LINES = Constants.MATERIAL_LineListDrawMode;

/** In milliseconds. */
const FENCE_POLL_INTERVAL = 4;

export interface FrameCounts {
  drawCalls: number;
  triangles: number;
}

/** In pixels, from the lower left. */
export type PixelViewport = Readonly<Record<'x' | 'y' | 'width' | 'height', number>>;

/** Babylon's engine, with a count of what it draws. */
export class Gpu extends Engine {
  readonly gl: WebGL2RenderingContext;
  /** Every copy between textures uses these two, so that no frame has to make a framebuffer. */
  readonly copyFramebuffers: Record<'read' | 'draw', WebGLFramebuffer>;
  counts: FrameCounts = { drawCalls: 0, triangles: 0 };

  constructor(canvas: HTMLCanvasElement, xrCompatible: boolean) {
    // Matrices stay float64 until they reach a shader. A lost context gets a new engine, not a restored one.
    super(canvas, true, {
      stencil: false,
      alpha: false,
      useHighPrecisionMatrix: true,
      doNotHandleContextLost: true,
      audioEngine: false,
      xrCompatible,
    });
    const gl = canvas.getContext('webgl2');
    if (!gl) throw new Error('WebGL 2 is not available');
    this.gl = gl;
    this.copyFramebuffers = { read: gl.createFramebuffer(), draw: gl.createFramebuffer() };
  }

  override drawElementsType(mode: number, start: number, count: number, instances?: number): void {
    this.countDrawCall(mode, count, instances);
    super.drawElementsType(mode, start, count, instances);
  }

  override drawArraysType(mode: number, start: number, count: number, instances?: number): void {
    this.countDrawCall(mode, count, instances);
    super.drawArraysType(mode, start, count, instances);
  }

  /** Binds a framebuffer that Babylon did not make, and keeps Babylon's record of the GL state true. */
  bindExternalFramebuffer(
    framebuffer: WebGLFramebuffer | null,
    { x, y, width, height }: PixelViewport,
  ): void {
    this._bindUnboundFramebuffer(framebuffer);
    this._viewport(x, y, width, height);
  }

  /** Resolves when the GPU has done all that it was given so far. It blocks nothing. */
  async finished(): Promise<void> {
    const { gl } = this;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    while (fence && gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED)
      await new Promise((resolve) => setTimeout(resolve, FENCE_POLL_INTERVAL));
    gl.deleteSync(fence);
  }

  private countDrawCall(mode: number, vertices: number, instances = 0): void {
    this.counts.drawCalls++;
    if (mode === TRIANGLES) this.counts.triangles += (vertices / 3) * Math.max(1, instances);
  }
}
