import { itemAt } from '../../src/geometry/math/lists';
import type { Gpu } from '../../src/renderer/gpu/gpu';
import type { RenderView } from '../../src/renderer/gpu/program';
import { clearEyeBuffer, type Eye, type EyeBuffer } from './eye-buffer';

const VIEW_COUNT = 2;
const MOST_SAMPLES = 4;

/** The DOM's types have only `OVR_multiview2`, which cannot antialias. */
interface OculusMultiview {
  framebufferTextureMultisampleMultiviewOVR(
    target: GLenum,
    attachment: GLenum,
    texture: WebGLTexture | null,
    level: number,
    samples: number,
    baseViewIndex: number,
    viewCount: number,
  ): void;
}

interface DepthTexture {
  readonly texture: WebGLTexture;
  readonly width: number;
  readonly height: number;
}

function multiviewExtensionOf({ gl }: Gpu): OculusMultiview | undefined {
  return (gl.getExtension('OCULUS_multiview') as OculusMultiview | null) ?? undefined;
}

/** Multiview halves the draw calls, but is not worth losing antialiasing for. */
export function offersMultiview(gpu: Gpu): boolean {
  return typeof XRWebGLBinding !== 'undefined' && multiviewExtensionOf(gpu) !== undefined;
}

/** A projection layer with a texture array, whose two layers are drawn in one render pass. */
export class MultiviewBuffer implements EyeBuffer {
  readonly layer: XRProjectionLayer;
  readonly isMultiview = true;
  private readonly extension: OculusMultiview;
  private readonly binding: XRWebGLBinding;
  private readonly framebuffer: WebGLFramebuffer;
  private readonly samples: number;
  private depth: DepthTexture | undefined;

  /** Throws if the runtime cannot make such a layer. */
  constructor(
    private readonly gpu: Gpu,
    session: XRSession,
  ) {
    const { gl } = gpu;
    const extension = multiviewExtensionOf(gpu);
    if (!extension) throw new Error('OCULUS_multiview is not offered');
    this.extension = extension;
    this.binding = new XRWebGLBinding(session, gl);
    // The depth buffer is cleared before the hands and windows are drawn, so the compositor is not given it.
    this.layer = this.binding.createProjectionLayer({
      textureType: 'texture-array',
      colorFormat: gl.RGBA8,
      depthFormat: 0,
    });
    if (this.layer.textureArrayLength < VIEW_COUNT) throw new Error('the device has only one view');
    this.samples = Math.min(MOST_SAMPLES, Number(gl.getParameter(gl.MAX_SAMPLES)));
    this.framebuffer = gl.createFramebuffer();
  }

  *bindPasses(eyes: readonly Eye[]): Iterable<RenderView> {
    const { gpu } = this;
    const { gl } = gpu;
    const left = itemAt(eyes, 0);
    const right = itemAt(eyes, 1);
    const subImage = this.binding.getViewSubImage(this.layer, left.view);
    // A runtime may count a view as drawn only when its image has been asked for.
    this.binding.getViewSubImage(this.layer, right.view);
    const depth = this.depthFor(subImage);
    gpu.bindExternalFramebuffer(this.framebuffer, subImage.viewport);
    // The colour texture is valid in this frame only.
    this.attach(gl.COLOR_ATTACHMENT0, subImage.colorTexture);
    this.attach(gl.DEPTH_ATTACHMENT, depth);
    clearEyeBuffer(gpu);
    yield { matrix: left.matrix, rightMatrix: right.matrix, isHeadset: true };
    // This spares a tiled GPU writing the depths to memory.
    gl.invalidateFramebuffer(gl.DRAW_FRAMEBUFFER, [gl.DEPTH_ATTACHMENT]);
  }

  dispose(): void {
    const { gl } = this.gpu;
    gl.deleteFramebuffer(this.framebuffer);
    gl.deleteTexture(this.depth?.texture ?? null);
  }

  private attach(attachment: GLenum, texture: WebGLTexture): void {
    const target = this.gpu.gl.DRAW_FRAMEBUFFER;
    const { extension, samples } = this;
    extension.framebufferTextureMultisampleMultiviewOVR(
      target,
      attachment,
      texture,
      0,
      samples,
      0,
      VIEW_COUNT,
    );
  }

  /** Makes a new depth texture only when the colour texture has another size. */
  private depthFor(subImage: XRWebGLSubImage): WebGLTexture {
    const { width, height } = colorSizeOf(subImage, this.layer);
    if (this.depth?.width === width && this.depth.height === height) return this.depth.texture;
    const { gl } = this.gpu;
    gl.deleteTexture(this.depth?.texture ?? null);
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, texture);
    gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, gl.DEPTH_COMPONENT24, width, height, VIEW_COUNT);
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, null);
    this.depth = { texture, width, height };
    return texture;
  }
}

/** The Layers module renamed `textureWidth` to `colorTextureWidth`, and runtimes have one or the other. */
function colorSizeOf(
  subImage: Partial<Record<`${'texture' | 'colorTexture'}${'Width' | 'Height'}`, number>>,
  layer: XRProjectionLayer,
): Record<'width' | 'height', number> {
  return {
    width: subImage.colorTextureWidth ?? subImage.textureWidth ?? layer.textureWidth,
    height: subImage.colorTextureHeight ?? subImage.textureHeight ?? layer.textureHeight,
  };
}
