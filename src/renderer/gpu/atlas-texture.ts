import { Constants } from '@babylonjs/core/Engines/constants';
import type { InternalTexture } from '@babylonjs/core/Materials/Textures/internalTexture';
import { ThinTexture } from '@babylonjs/core/Materials/Textures/thinTexture';
import type { Vec2 } from '../../geometry/math/vector';
import type { Gpu } from './gpu';
import type { PackedRect } from './shelf-packer';

export const COARSEST_MIPMAP = 2;
const ANISOTROPY = 8;

/** A mipmapped texture that is written one rectangle at a time, at a cost that follows the rectangle. */
export class AtlasTexture {
  readonly texture: ThinTexture;
  private readonly internalTexture: InternalTexture;
  private readonly handle: WebGLTexture;

  /** @param smaller a texture whose content this one starts with */
  constructor(
    private readonly gpu: Gpu,
    readonly size: Vec2,
    smaller?: AtlasTexture,
  ) {
    const { gl } = gpu;
    const handle = gl.createTexture();
    this.handle = handle;
    this.internalTexture = gpu.wrapWebGLTexture(
      handle,
      true,
      Constants.TEXTURE_TRILINEAR_SAMPLINGMODE,
      ...size,
    );
    this.texture = new ThinTexture(this.internalTexture);
    this.texture.anisotropicFilteringLevel = ANISOTROPY;
    this.withTextureBound(() => gl.texStorage2D(gl.TEXTURE_2D, COARSEST_MIPMAP + 1, gl.RGBA8, ...size));
    if (!smaller) return;
    const whole = { x: 0, y: 0, width: smaller.size[0], height: smaller.size[1] };
    this.withCopyFramebuffers(() => {
      for (let level = 0; level <= COARSEST_MIPMAP; level++) this.blit(whole, smaller, level, level);
    });
  }

  /** Copies the top left of a canvas. The rectangle must lie on whole texels of the coarsest mipmap. */
  write(rect: PackedRect, canvas: HTMLCanvasElement): void {
    const { gl } = this.gpu;
    const { x, y, width, height } = rect;
    this.withTextureBound(() => {
      this.gpu._unpackFlipY(false);
      gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
      gl.texSubImage2D(gl.TEXTURE_2D, 0, x, y, width, height, gl.RGBA, gl.UNSIGNED_BYTE, canvas);
      gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
    });
    // generateMipmap would filter the whole texture again.
    this.withCopyFramebuffers(() => {
      for (let level = 1; level <= COARSEST_MIPMAP; level++) this.blit(rect, this, level - 1, level);
    });
  }

  dispose(): void {
    this.texture.dispose();
  }

  /** @param rect in texels of the finest level */
  private blit(rect: PackedRect, source: AtlasTexture, sourceLevel: number, level: number): void {
    const { gl } = this.gpu;
    const sidesAt = (at: number) =>
      [rect.x >> at, rect.y >> at, (rect.x + rect.width) >> at, (rect.y + rect.height) >> at] as const;
    gl.framebufferTexture2D(
      gl.READ_FRAMEBUFFER,
      gl.COLOR_ATTACHMENT0,
      gl.TEXTURE_2D,
      source.handle,
      sourceLevel,
    );
    gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.handle, level);
    gl.blitFramebuffer(...sidesAt(sourceLevel), ...sidesAt(level), gl.COLOR_BUFFER_BIT, gl.LINEAR);
  }

  /** It binds through Babylon, which caches what is bound. */
  private withTextureBound(work: () => void): void {
    const { gpu } = this;
    gpu._bindTextureDirectly(gpu.gl.TEXTURE_2D, this.internalTexture, true, true);
    work();
    gpu._bindTextureDirectly(gpu.gl.TEXTURE_2D, null, true, true);
  }

  /** Afterwards it binds the framebuffer that Babylon takes to be bound. */
  private withCopyFramebuffers(work: () => void): void {
    const { gl, copyFramebuffers } = this.gpu;
    const previous = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, copyFramebuffers.read);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, copyFramebuffers.draw);
    work();
    // A texture that stays attached is never freed.
    for (const target of [gl.READ_FRAMEBUFFER, gl.DRAW_FRAMEBUFFER])
      gl.framebufferTexture2D(target, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, null, 0);
    gl.bindFramebuffer(gl.FRAMEBUFFER, previous);
  }
}
