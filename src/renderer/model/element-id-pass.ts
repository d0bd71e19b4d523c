import { Color4 } from '@babylonjs/core/Maths/math.color';
import { itemAt } from '../../geometry/math/lists';
import { restoreDefaultState } from '../gpu/program';
import type { Renderer } from '../renderer';
import type { RenderPass } from './batching/draw-batch';
import { type DrawBudget, type DrawPlan, planDraws } from './culling/draw-plan';
import { frustumTestFor } from './culling/frustum';
import type { ModelView } from './model-view';
import type { PassStyle } from './pass-renderer';
import { MODEL_VERTEX_SHADER } from './shaders';

/** Draws each element in a colour that encodes its slot. */
const ELEMENT_ID_STYLE: PassStyle = {
  program: {
    vertex: MODEL_VERTEX_SHADER,
    fragment: 'varying vec4 vColor;\nvoid main() { gl_FragColor = vColor; }',
  },
  define: 'ELEMENT_IDS',
  depth: 'front',
  blends: false,
};

const UNLIMITED_BUDGET: DrawBudget = { error: 0, triangles: Infinity, drawCalls: Infinity };

/**
 * Measures what the frame budget costs: the share of pixels in which the latest frame's first eye shows another
 * element than an image of everything at full detail does. It is measured with glass opaque, and with glass left out.
 */
export function wrongPixels(
  renderer: Renderer,
  models: ModelView,
  size: number,
): { opaqueGlass: number; throughGlass: number } {
  const { gpu, floatingOrigin } = renderer;
  const view = itemAt(renderer.lastViews, 0);
  const target = gpu.createRenderTargetTexture(size, { generateDepthBuffer: true, generateMipMaps: false });

  function drawAndRead(pass: RenderPass, plan: DrawPlan): Uint32Array {
    const isDrawn = models.drawPass(view, ELEMENT_ID_STYLE, pass, plan.ranges);
    if (!isDrawn) throw new Error('the shaders are still compiling');
    const pixels = new Uint8Array(4 * size * size);
    gpu.gl.readPixels(0, 0, size, size, gpu.gl.RGBA, gpu.gl.UNSIGNED_BYTE, pixels);
    return new Uint32Array(pixels.buffer);
  }

  function renderIds(plan: DrawPlan) {
    gpu.bindFramebuffer(target, 0, undefined, undefined, true);
    restoreDefaultState(gpu);
    gpu.clear(new Color4(0, 0, 0, 1), true, true);
    const withoutGlass = drawAndRead('solid', plan);
    const withGlass = drawAndRead('glass', plan);
    return { withoutGlass, withGlass };
  }

  const isInView = frustumTestFor([view.matrix.m], floatingOrigin.position.peek());
  const fullDetail = planDraws(
    models.batches,
    ({ box }) => (isInView(box) ? 0 : undefined),
    UNLIMITED_BUDGET,
  );
  try {
    const actual = renderIds(models.plan);
    const reference = renderIds(fullDetail);
    return {
      throughGlass: shareThatDiffers(actual.withoutGlass, reference.withoutGlass),
      opaqueGlass: shareThatDiffers(actual.withGlass, reference.withGlass),
    };
  } finally {
    gpu.restoreDefaultFramebuffer();
    target.dispose();
  }
}

function shareThatDiffers(actual: Uint32Array, reference: Uint32Array): number {
  return actual.filter((id, at) => id !== reference[at]).length / actual.length;
}
