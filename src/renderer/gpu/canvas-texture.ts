import '@babylonjs/core/Engines/Extensions/engine.dynamicTexture';
import { Constants } from '@babylonjs/core/Engines/constants';
import { ThinTexture } from '@babylonjs/core/Materials/Textures/thinTexture';
import type { Gpu } from './gpu';

/** A canvas to paint on, and its copy on the GPU. */
export class CanvasTexture {
  readonly canvas = document.createElement('canvas');
  readonly context = this.canvas.getContext('2d')!;
  /** Undefined until it is first sent. */
  texture: ThinTexture | undefined;

  constructor(private readonly gpu: Gpu) {}

  send(): void {
    const { gpu, canvas } = this;
    this.texture?.dispose();
    const picture = gpu.createDynamicTexture(
      canvas.width,
      canvas.height,
      true,
      Constants.TEXTURE_TRILINEAR_SAMPLINGMODE,
    );
    gpu.updateDynamicTexture(picture, canvas, false, true);
    this.texture = Object.assign(new ThinTexture(picture), { anisotropicFilteringLevel: 4 });
  }

  dispose(): void {
    this.texture?.dispose();
  }
}
