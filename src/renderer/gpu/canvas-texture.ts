import '@babylonjs/core/Engines/Extensions/engine.dynamicTexture';
import { Constants } from '@babylonjs/core/Engines/constants';
import { ThinTexture } from '@babylonjs/core/Materials/Textures/thinTexture';
import type { Gpu } from './gpu';

export function context2dOf(
  canvas: HTMLCanvasElement,
  settings?: CanvasRenderingContext2DSettings,
): CanvasRenderingContext2D {
  const context = canvas.getContext('2d', settings);
  if (!context) throw new Error('a 2D canvas is not available');
  return context;
}

/** A canvas to paint on, and its copy on the GPU. */
export class CanvasTexture {
  readonly canvas = document.createElement('canvas');
  readonly context = context2dOf(this.canvas);
  /** It is undefined until the first upload. */
  texture: ThinTexture | undefined;

  constructor(private readonly gpu: Gpu) {}

  upload(): void {
    const { gpu, canvas } = this;
    let internalTexture = this.texture?.getInternalTexture();
    if (internalTexture?.width !== canvas.width || internalTexture.height !== canvas.height) {
      this.texture?.dispose();
      const sampling = Constants.TEXTURE_TRILINEAR_SAMPLINGMODE;
      internalTexture = gpu.createDynamicTexture(canvas.width, canvas.height, true, sampling);
      this.texture = new ThinTexture(internalTexture);
      this.texture.anisotropicFilteringLevel = 4;
    }
    gpu.updateDynamicTexture(internalTexture, canvas, false, true);
  }

  dispose(): void {
    this.texture?.dispose();
  }
}
