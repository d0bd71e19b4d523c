import '@babylonjs/core/Engines/Extensions/engine.readTexture';
import type { RenderTargetWrapper } from '@babylonjs/core/Engines/renderTargetWrapper';
import { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture';
import { Color4 } from '@babylonjs/core/Maths/math.color';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector';
import { type Box, boxCentre, boxDiagonal } from '../geometry/math/box';
import { add, distance } from '../geometry/math/vector';
import type { Camera } from '../interaction/navigation/camera';
import type { Picture } from '../interaction/picture';
import { context2dOf } from './gpu/canvas-texture';
import type { Gpu } from './gpu/gpu';
import { type RenderView, restoreDefaultState } from './gpu/program';
import type { Renderer } from './renderer';

/** In pixels. BCF allows 1500. */
const DEFAULT_LONGER_SIDE = 1024;
const MSAA_SAMPLES = 4;

interface SnapshotRequest {
  readonly camera: Camera;
  readonly longerSide: number;
  readonly resolve: (snapshot: Promise<Picture> | undefined) => void;
}

/** Draws snapshots of what the renderer has prepared for its own frame, so a camera must lie within the current view. */
export class SnapshotRenderer {
  private readonly requests: SnapshotRequest[] = [];

  constructor(private readonly renderer: Renderer) {}

  take(camera: Camera, longerSide = DEFAULT_LONGER_SIDE): Promise<Picture | undefined> {
    this.renderer.invalidate();
    return new Promise((resolve) => this.requests.push({ camera, longerSide, resolve }));
  }

  /** Renders the oldest request, if there is one. It is called once a frame, after the models are prepared. */
  renderNext(site: Box, draw: (view: RenderView) => void): void {
    const request = this.requests[0];
    if (!request) return;
    const { renderer } = this;
    const { aspect = 1 } = request.camera;
    const width = Math.round(request.longerSide * Math.min(1, aspect));
    const height = Math.round(request.longerSide * Math.min(1, 1 / aspect));
    const skippedBefore = renderer.skippedPasses;
    const target = renderToTexture(renderer.gpu, width, height, () =>
      draw({ matrix: this.matrixFor(request.camera, site), isSnapshot: true }),
    );
    // If a shader is still compiling, the renderer draws another frame, and this is tried again.
    if (renderer.skippedPasses > skippedBefore) {
      target.dispose();
      return;
    }
    this.requests.shift();
    request.resolve(readAsPng(renderer.gpu, target, width, height).finally(() => target.dispose()));
    if (this.requests.length > 0) renderer.invalidate();
  }

  dispose(): void {
    for (const request of this.requests.splice(0)) request.resolve(undefined);
  }

  private matrixFor(camera: Camera, site: Box): Matrix {
    const eye = this.renderer.floatingOrigin.toLocal(camera.eye);
    const target = add(eye, camera.forward);
    const view = Matrix.LookAtRH(new Vector3(...eye), new Vector3(...target), new Vector3(...camera.up));
    return view.multiply(projectionFor(camera, site));
  }
}

function projectionFor({ eye, fieldOfView = 60, height, aspect = 1 }: Camera, site: Box): Matrix {
  const range = distance(eye, boxCentre(site));
  const radius = boxDiagonal(site) / 2;
  const far = range + 3 * radius + 10;
  if (height) {
    const width = height * aspect;
    return Matrix.OrthoOffCenterRH(-width / 2, width / 2, -height / 2, height / 2, -far, far);
  }
  const near = Math.max(0.08, (range - radius) / 4);
  return Matrix.PerspectiveFovRH((fieldOfView * Math.PI) / 180, aspect, near, far);
}

function renderToTexture(gpu: Gpu, width: number, height: number, draw: () => void): RenderTargetWrapper {
  const options = { generateDepthBuffer: true, generateMipMaps: false, samples: MSAA_SAMPLES };
  const target = gpu.createRenderTargetTexture({ width, height }, options);
  gpu.updateRenderTargetTextureSampleCount(target, MSAA_SAMPLES);
  gpu.bindFramebuffer(target, 0, undefined, undefined, true);
  restoreDefaultState(gpu);
  gpu.clear(new Color4(1, 1, 1, 1), true, true);
  draw();
  restoreDefaultState(gpu);
  gpu.unBindFramebuffer(target, true);
  gpu.restoreDefaultFramebuffer();
  return target;
}

async function readAsPng(
  gpu: Gpu,
  target: RenderTargetWrapper,
  width: number,
  height: number,
): Promise<Picture> {
  const pixels = await new BaseTexture(gpu, target.texture).readPixels();
  if (!pixels) throw new Error('the snapshot could not be read from the GPU');
  const image = new ImageData(width, height);
  const rowBytes = 4 * width;
  // The GPU's rows run from the bottom up.
  for (let row = 0; row < height; row++)
    image.data.set(new Uint8Array(pixels.buffer, rowBytes * row, rowBytes), rowBytes * (height - 1 - row));
  const canvas = document.createElement('canvas');
  canvas.width = width;
  canvas.height = height;
  context2dOf(canvas, { alpha: false, willReadFrequently: true }).putImageData(image, 0, 0);
  const dataUrl = canvas.toDataURL();
  return { format: 'png', data: dataUrl.slice(dataUrl.indexOf(',') + 1) };
}
