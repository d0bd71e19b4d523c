import { Color4 } from '@babylonjs/core/Maths/math.color';
import { Program } from '../gpu/program';
import type { Renderer } from '../renderer';
import type { Pass } from './batching/draw-batch';
import { planDraws, type Run } from './culling/draw-plan';
import { frustumOf } from './culling/frustum';
import type { PaintStyle } from './pass-renderer';
import type { ModelView } from './model-view';
import { MODEL_VERTEX_SHADER } from './shaders';

const IDENTITIES: PaintStyle = {
  program: {
    vertex: MODEL_VERTEX_SHADER,
    fragment: 'varying vec4 vPaint;\nvoid main() { gl_FragColor = vPaint; }',
  },
  define: 'IDENTITIES',
  depth: 'front',
  blends: false,
};

/**
 * What the frame budget costs: the share of pixels in which the latest frame's first eye shows another element
 * than a picture of everything at full detail does. It is measured with glass opaque, and with glass left out.
 */
export function wrongPixels(
  renderer: Renderer,
  models: ModelView,
  size: number,
): { opaqueGlass: number; throughGlass: number } {
  const { gpu, space } = renderer;
  const view = renderer.lastViews[0]!;
  const target = gpu.createRenderTargetTexture(size, { generateDepthBuffer: true, generateMipMaps: false });
  const picturesOf = (runs: readonly Run[]) => {
    gpu.bindFramebuffer(target, 0, undefined, undefined, true);
    Program.restore(gpu);
    gpu.clear(new Color4(0, 0, 0, 1), true, true);
    return (['solid', 'glass'] satisfies Pass[]).map((pass) => {
      if (!models.paint(view, IDENTITIES, pass, runs)) throw new Error('the shaders are still compiling');
      const pixels = new Uint8Array(4 * size * size);
      gpu.gl.readPixels(0, 0, size, size, gpu.gl.RGBA, gpu.gl.UNSIGNED_BYTE, pixels);
      return new Uint32Array(pixels.buffer);
    });
  };
  const isInView = frustumOf([view.matrix.m], space.origin.peek());
  const everything = planDraws(models.tracks, ({ box }) => (isInView(box) ? 0 : undefined), {
    error: 0,
    triangles: Infinity,
    drawCalls: Infinity,
  });
  try {
    const drawn = picturesOf(models.plan.runs);
    const full = picturesOf(everything.runs);
    const share = (n: number) =>
      drawn[n]!.filter((identity, at) => identity !== full[n]![at]).length / size ** 2;
    return { throughGlass: share(0), opaqueGlass: share(1) };
  } finally {
    gpu.restoreDefaultFramebuffer();
    target.dispose();
  }
}
