import '@babylonjs/core/Engines/Extensions/engine.readTexture';
import { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture';
import { Color4 } from '@babylonjs/core/Maths/math.color';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector';
import { type Box, boxCentre, boxDiagonal } from '../geometry/math/box';
import { add, distance } from '../geometry/math/vector';
import type { Camera } from '../interaction/navigation/camera';
import type { Picture } from '../interaction/picture';
import { Program, type RenderView } from './gpu/program';
import type { Renderer } from './renderer';

/** In pixels. BCF allows 1500. */
const LONGER_SIDE = 1024;

/** Draws pictures of what the stage has prepared for its own frame, so a camera must lie within the current view. */
export class Photographer {
  private readonly waiting: {
    camera: Camera;
    longerSide: number;
    done(picture: Promise<Picture> | undefined): void;
  }[] = [];

  constructor(private readonly renderer: Renderer) {}

  take(camera: Camera, longerSide = LONGER_SIDE): Promise<Picture | undefined> {
    this.renderer.invalidate();
    return new Promise((done) => this.waiting.push({ camera, longerSide, done }));
  }

  /** Once a frame, when the models are prepared. */
  work(site: Box, draw: (view: RenderView) => void): void {
    const shot = this.waiting[0];
    const { gpu } = this.renderer;
    if (!shot) return;
    const { aspect = 1 } = shot.camera;
    const [width, height] = [Math.min(1, aspect), Math.min(1, 1 / aspect)].map((share) =>
      Math.round(shot.longerSide * share),
    ) as [number, number];
    const target = gpu.createRenderTargetTexture(
      { width, height },
      { generateDepthBuffer: true, generateMipMaps: false, samples: 4 },
    );
    gpu.updateRenderTargetTextureSampleCount(target, 4);
    gpu.bindFramebuffer(target, 0, undefined, undefined, true);
    Program.restore(gpu);
    gpu.clear(new Color4(1, 1, 1, 1), true, true);
    const missed = this.renderer.passesMissed;
    draw({ matrix: this.matrixFor(shot.camera, site), isPicture: true });
    Program.restore(gpu);
    gpu.unBindFramebuffer(target, true);
    gpu.restoreDefaultFramebuffer();
    // If a shader is still compiling, the stage draws another frame, and this is tried again.
    if (this.renderer.passesMissed > missed) return target.dispose();
    this.waiting.shift();
    const pixels = new BaseTexture(gpu, target.texture).readPixels()!;
    shot.done(
      pixels
        .then(({ buffer }) => encoded(buffer as ArrayBuffer, width, height))
        .finally(() => target.dispose()),
    );
    if (this.waiting.length > 0) this.renderer.invalidate();
  }

  dispose(): void {
    for (const shot of this.waiting.splice(0)) shot.done(undefined);
  }

  private matrixFor({ eye, forward, up, fieldOfView = 60, height, aspect = 1 }: Camera, site: Box): Matrix {
    const from = this.renderer.space.toLocal(eye);
    const view = Matrix.LookAtRH(
      new Vector3(...from),
      new Vector3(...add(from, forward)),
      new Vector3(...up),
    );
    const range = distance(eye, boxCentre(site));
    const radius = boxDiagonal(site) / 2;
    const far = range + 3 * radius + 10;
    return view.multiply(
      height
        ? Matrix.OrthoOffCenterRH(
            (-height * aspect) / 2,
            (height * aspect) / 2,
            -height / 2,
            height / 2,
            -far,
            far,
          )
        : Matrix.PerspectiveFovRH(
            (fieldOfView * Math.PI) / 180,
            aspect,
            Math.max(0.08, (range - radius) / 4),
            far,
          ),
    );
  }
}

/** The GPU's rows run from the bottom up. */
function encoded(pixels: ArrayBuffer, width: number, height: number): Picture {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const image = new ImageData(width, height);
  for (let row = 0; row < height; row++)
    image.data.set(new Uint8Array(pixels, 4 * width * row, 4 * width), 4 * width * (height - 1 - row));
  canvas.getContext('2d', { alpha: false, willReadFrequently: true })!.putImageData(image, 0, 0);
  return { format: 'png', data: canvas.toDataURL().split(',')[1]! };
}
