import type { ThinTexture } from '@babylonjs/core/Materials/Textures/thinTexture';
import { TRIANGLES } from '../gpu/gpu';
import { GpuBuffer } from '../gpu/gpu-buffer';
import type { DrawState, ProgramSource, RenderView } from '../gpu/program';
import type { Renderer } from '../renderer';
import { type Sketch, SKETCH_WORDS } from './sketch';

const SKETCHES: ProgramSource = {
  vertex: /* glsl */ `
attribute vec3 position;
attribute vec2 uv;
attribute vec4 paint;
uniform float opacity;
varying vec2 vUv;
varying vec4 vColor;
void main() {
  vUv = uv;
  vColor = vec4(paint.rgb, 1.0) * paint.a * opacity;
  gl_Position = localToClip() * vec4(position, 1.0);
}`,
  fragment: /* glsl */ `
varying vec2 vUv;
varying vec4 vColor;
#ifdef TEXTURED
uniform highp sampler2D picture;
#endif
void main() {
#ifdef TEXTURED
  // The bias picks the sharper of two mipmaps, which keeps text crisp.
  gl_FragColor = vColor * texture2D(picture, vUv, -0.6);
#else
  gl_FragColor = vColor;
#endif
}`,
};

/** A sketch on the GPU, drawn in one call. */
export class SketchBuffer {
  private readonly buffer: GpuBuffer;
  private readonly attributes: ReturnType<GpuBuffer['attributes']>;
  private count = 0;

  constructor(private readonly renderer: Renderer) {
    this.buffer = new GpuBuffer(renderer.gpu, 'vertices');
    this.attributes = this.buffer.attributes([
      { name: 'position', size: 3, type: 'float' },
      { name: 'uv', size: 2, type: 'float' },
      { name: 'paint', size: 4, type: 'unsigned byte' },
    ]);
  }

  set({ vertices }: Pick<Sketch, 'vertices'>): void {
    this.count = vertices.length / SKETCH_WORDS;
    if (this.count > 0) this.buffer.replace(vertices);
  }

  draw(view: RenderView, depth: DrawState['depth'], opacity = 1, picture?: ThinTexture): void {
    if (this.count === 0) return;
    const { gpu } = this.renderer;
    const effect = this.renderer
      .program(SKETCHES)
      .begin(view, { depth, blends: true }, { TEXTURED: picture !== undefined });
    if (!effect) return;
    effect.setFloat('opacity', opacity);
    if (picture) effect.setTexture('picture', picture);
    gpu.bindBuffers(this.attributes, null, effect);
    gpu.drawArraysType(TRIANGLES, 0, this.count);
  }

  dispose(): void {
    this.buffer.dispose();
  }
}
