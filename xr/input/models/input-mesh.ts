import type { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector';
import { CanvasTexture } from '../../../src/renderer/gpu/canvas-texture';
import { TRIANGLES } from '../../../src/renderer/gpu/gpu';
import { type AttributeFormat, GpuBuffer, type VertexAttributes } from '../../../src/renderer/gpu/gpu-buffer';
import type { ProgramSource, RenderView } from '../../../src/renderer/gpu/program';
import type { Renderer } from '../../../src/renderer/renderer';
import type { ButtonName } from '../controller-layout';

/** A hand has this many joints. A controller is one bone. */
const MOST_BONES = 25;
const HAND_COLOR = '#aab6c8';

const INPUT_VERTEX_LAYOUT: readonly AttributeFormat[] = [
  { name: 'position', size: 3, type: 'float' },
  { name: 'normal', size: 3, type: 'float' },
  { name: 'uv', size: 2, type: 'float' },
  { name: 'boneIndices', size: 4, type: 'float' },
  { name: 'boneWeights', size: 4, type: 'float' },
];

export const INPUT_MODEL_PROGRAM: ProgramSource = {
  vertex: /* glsl */ `
attribute vec3 position;
attribute vec3 normal;
attribute vec2 uv;
attribute vec4 boneIndices;
attribute vec4 boneWeights;
uniform mat4 bones[${MOST_BONES}];
varying vec3 vNormal;
varying vec2 vUv;
void main() {
  mat4 toLocal = mat4(0.0);
  for (int i = 0; i < 4; i++) toLocal += boneWeights[i] * bones[int(boneIndices[i])];
  vNormal = mat3(toLocal) * normal;
  vUv = uv;
  gl_Position = localToClip() * toLocal * vec4(position, 1.0);
}`,
  fragment: /* glsl */ `
varying vec3 vNormal;
varying vec2 vUv;
uniform highp sampler2D image;
void main() {
  float light = mix(0.3, 1.0, 0.5 + 0.5 * dot(normalize(vNormal), vec3(0.19, -0.28, 0.94)));
  // Lifted a little, a black controller keeps its form.
  gl_FragColor = vec4((0.1 + 0.9 * texture2D(image, vUv).rgb) * sqrt(light), 1.0);
}`,
};

/** A controller or a hand as one skinned mesh. */
export interface InputModelData {
  readonly vertices: Float32Array;
  readonly indices: Uint32Array;
  /** A hand's bones are named as its joints are. A controller has none. */
  readonly bones: readonly { readonly name: string; readonly inverseBind: Matrix }[];
  /** In the grip space. */
  readonly buttons: ReadonlyMap<ButtonName, Vector3>;
  readonly image: ImageBitmap | undefined;
}

/** Holds a controller's or a hand's model on the GPU, and draws it in one call. */
export class InputMesh {
  readonly bones: InputModelData['bones'];
  readonly buttons: InputModelData['buttons'];
  private readonly vertices: GpuBuffer;
  private readonly indices: GpuBuffer;
  private readonly indexCount: number;
  private readonly attributes: VertexAttributes;
  private readonly colors: CanvasTexture;

  constructor(
    private readonly renderer: Renderer,
    { vertices, indices, bones, buttons, image }: InputModelData,
  ) {
    this.bones = bones;
    this.buttons = buttons;
    this.vertices = new GpuBuffer(renderer.gpu, 'vertices');
    this.vertices.replace(vertices);
    this.attributes = this.vertices.attributes(INPUT_VERTEX_LAYOUT);
    this.indices = new GpuBuffer(renderer.gpu, 'indices');
    this.indices.replace(indices);
    this.indexCount = indices.length;
    this.colors = new CanvasTexture(renderer.gpu);
    this.uploadColors(image);
  }

  /** @param boneMatrices for each bone, the matrix that takes the model to local coordinates */
  draw(view: RenderView, boneMatrices: Float32Array): void {
    const { gpu } = this.renderer;
    const effect = this.renderer.program(INPUT_MODEL_PROGRAM).begin(view, { depth: 'front', blends: false });
    if (!effect) return;
    effect.setMatrices('bones', boneMatrices);
    effect.setTexture('image', this.colors.texture ?? null);
    gpu.bindBuffers(this.attributes, this.indices.data, effect);
    gpu.drawElementsType(TRIANGLES, 0, this.indexCount);
  }

  dispose(): void {
    for (const part of [this.vertices, this.indices, this.colors]) part.dispose();
  }

  private uploadColors(image: ImageBitmap | undefined): void {
    const { canvas, context } = this.colors;
    canvas.width = image?.width ?? 1;
    canvas.height = image?.height ?? 1;
    context.fillStyle = HAND_COLOR;
    context.fillRect(0, 0, canvas.width, canvas.height);
    if (image) context.drawImage(image, 0, 0);
    image?.close();
    this.colors.upload();
  }
}
