import type { ThinTexture } from '@babylonjs/core/Materials/Textures/thinTexture';
import { TRIANGLES } from '../gpu/gpu';
import { GpuBuffer, type VertexAttributes } from '../gpu/gpu-buffer';
import type { DrawState, ProgramSource, RenderView } from '../gpu/program';
import type { Renderer } from '../renderer';
import { type OverlayBuilder, WORDS_PER_OVERLAY_VERTEX } from './overlay-builder';

export const OVERLAY_PROGRAM: ProgramSource = {
  vertex: /* glsl */ `
attribute vec3 position;
attribute vec2 uv;
attribute vec4 baseColor;
uniform float opacity;
varying vec2 vUv;
varying vec4 vColor;
void main() {
  vUv = uv;
  vColor = vec4(baseColor.rgb, 1.0) * baseColor.a * opacity;
  gl_Position = localToClip() * vec4(position, 1.0);
}`,
  fragment: /* glsl */ `
varying vec2 vUv;
varying vec4 vColor;
#ifdef TEXTURED
uniform highp sampler2D image;
#endif
void main() {
#ifdef TEXTURED
  // The bias picks the sharper of two mipmaps, which keeps text crisp.
  gl_FragColor = vColor * texture2D(image, vUv, -0.6);
#else
  gl_FragColor = vColor;
#endif
}`,
};

/** Holds an overlay builder's triangles on the GPU, and draws them in one call. */
export class OverlayMesh {
  private readonly buffer: GpuBuffer;
  private readonly attributes: VertexAttributes;
  private vertexCount = 0;

  constructor(private readonly renderer: Renderer) {
    this.buffer = new GpuBuffer(renderer.gpu, 'vertices');
    this.attributes = this.buffer.attributes([
      { name: 'position', size: 3, type: 'float' },
      { name: 'uv', size: 2, type: 'float' },
      { name: 'baseColor', size: 4, type: 'unsigned byte' },
    ]);
  }

  set({ vertices }: Pick<OverlayBuilder, 'vertices'>): void {
    this.vertexCount = vertices.length / WORDS_PER_OVERLAY_VERTEX;
    if (this.vertexCount > 0) this.buffer.replace(vertices);
  }

  /** Overwrites some of the vertices from a word on, or adds to their end. */
  write(firstWord: number, vertices: Float32Array): void {
    this.buffer.write(firstWord * vertices.BYTES_PER_ELEMENT, vertices);
    this.vertexCount = Math.max(this.vertexCount, (firstWord + vertices.length) / WORDS_PER_OVERLAY_VERTEX);
  }

  draw(view: RenderView, depth: DrawState['depth'], opacity = 1, texture?: ThinTexture): void {
    if (this.vertexCount === 0) return;
    const { gpu } = this.renderer;
    const effect = this.renderer
      .program(OVERLAY_PROGRAM)
      .begin(view, { depth, blends: true }, { TEXTURED: texture !== undefined });
    if (!effect) return;
    effect.setFloat('opacity', opacity);
    if (texture) effect.setTexture('image', texture);
    gpu.bindBuffers(this.attributes, null, effect);
    gpu.drawArraysType(TRIANGLES, 0, this.vertexCount);
  }

  dispose(): void {
    this.buffer.dispose();
  }
}
