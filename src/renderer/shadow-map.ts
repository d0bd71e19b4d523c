import { Constants } from '@babylonjs/core/Engines/constants';
import type { RenderTargetWrapper } from '@babylonjs/core/Engines/renderTargetWrapper';
import { ThinTexture } from '@babylonjs/core/Materials/Textures/thinTexture';
import type { Effect } from '@babylonjs/core/Materials/effect';
import { Matrix } from '@babylonjs/core/Maths/math.vector';
import { type Box, boxAround, boxCorners, isEmptyBox } from '../geometry/math/box';
import { AXIS_INDICES } from '../geometry/math/lists';
import { planeFrameOf } from '../geometry/math/plane';
import { dot, normalize, scale, subtract, ZERO } from '../geometry/math/vector';
import type { RenderView } from './gpu/program';
import type { Renderer } from './renderer';

/** In texels. */
const MAP_SIZE = 2048;
/** The sun is in the south-west, so that the opening view from the south-east has a lit side and a shaded one. */
const TO_SUN = normalize([-0.5, -0.58, 0.72]);
const SUN_FRAME = planeFrameOf({ origin: ZERO, normal: TO_SUN });
/** The axes of light space. The third points away from the sun. */
const LIGHT_AXES = [SUN_FRAME.right, SUN_FRAME.up, scale(TO_SUN, -1)] as const;

export const SUNLIGHT_GLSL = /* glsl */ `
const vec3 TO_SUN = vec3(${TO_SUN.join(', ')});
uniform mat4 sunMatrix;
uniform float sunTexel;
uniform highp sampler2DShadow sunDepth;

// Gives 1 in the sun and 0 in shadow. Stepping off the surface by a texel keeps it from shadowing itself.
float sunlightAt(vec3 point, vec3 normal) {
  vec3 at = (sunMatrix * vec4(point + (normal * 2.0 + TO_SUN) * sunTexel, 1.0)).xyz * 0.5 + 0.5;
  if (sunTexel == 0.0 || any(lessThan(at.xy, vec2(0.0))) || any(greaterThan(at.xy, vec2(1.0)))) return 1.0;
  at.z = min(at.z, 1.0);
#ifdef HEADSET
  return textureLod(sunDepth, at, 0.0);
#else
  vec3 spread = vec3(0.9, 0.35, 0.0) / ${MAP_SIZE}.0;
  vec3 turned = vec3(-spread.y, spread.x, 0.0);
  return 0.25 * (textureLod(sunDepth, at + spread, 0.0) + textureLod(sunDepth, at - spread, 0.0)
    + textureLod(sunDepth, at + turned, 0.0) + textureLod(sunDepth, at - turned, 0.0));
#endif
}
`;

/** The sun's shadow map. It is drawn when the model changes, and costs a frame only its lookups. */
export class ShadowMap {
  private readonly target: RenderTargetWrapper;
  private readonly depthTexture: ThinTexture;
  /** The box around the shadow casters, in light space. */
  private casterBounds: Box | undefined;
  /** The origin of light space, in project coordinates. */
  private anchor = ZERO;

  constructor(private readonly renderer: Renderer) {
    const options = { noColorAttachment: true, generateDepthBuffer: false, generateMipMaps: false };
    this.target = renderer.gpu.createRenderTargetTexture(MAP_SIZE, options);
    this.depthTexture = new ThinTexture(this.target.createDepthStencilTexture(Constants.LEQUAL, true, false));
    this.depthTexture.wrapU = Constants.TEXTURE_CLAMP_ADDRESSMODE;
    this.depthTexture.wrapV = Constants.TEXTURE_CLAMP_ADDRESSMODE;
    // Babylon's default is 4. With that, Mesa's llvmpipe skips the depth comparison and takes seconds for a frame.
    this.depthTexture.anisotropicFilteringLevel = 1;
  }

  /** The width in metres of what one texel covers. */
  get texelSize(): number {
    if (!this.casterBounds) return 0;
    const [width, height] = subtract(this.casterBounds.max, this.casterBounds.min);
    return Math.max(width, height) / MAP_SIZE;
  }

  render(casters: Box, draw: (view: RenderView) => void): void {
    const { gpu } = this.renderer;
    this.casterBounds = undefined;
    if (isEmptyBox(casters)) return;
    this.anchor = casters.min;
    const inLightSpace = boxCorners(casters).flatMap((corner) =>
      LIGHT_AXES.map((axis) => dot(subtract(corner, this.anchor), axis)),
    );
    this.casterBounds = boxAround(inLightSpace);
    gpu.bindFramebuffer(this.target, 0, undefined, undefined, true);
    gpu.setDepthWrite(true);
    gpu.clear(null, false, true);
    draw({ matrix: this.localToClipMatrix() });
    gpu.unBindFramebuffer(this.target, true);
    gpu.restoreDefaultFramebuffer();
  }

  bind(effect: Effect): void {
    effect
      .setMatrix('sunMatrix', this.localToClipMatrix())
      .setFloat('sunTexel', this.texelSize)
      .setTexture('sunDepth', this.depthTexture);
  }

  dispose(): void {
    this.target.dispose();
  }

  private localToClipMatrix(): Matrix {
    if (!this.casterBounds) return Matrix.Identity();
    const { min, max } = this.casterBounds;
    const anchor = this.renderer.floatingOrigin.toLocal(this.anchor);
    const rows = AXIS_INDICES.flatMap((i) => {
      const axis = LIGHT_AXES[i];
      const paddedSize = 1.02 * (max[i] - min[i]) + 0.1;
      const factor = 2 / paddedSize;
      const centre = dot(anchor, axis) + (min[i] + max[i]) / 2;
      return [...scale(axis, factor), -factor * centre];
    });
    return Matrix.FromArray([...rows, 0, 0, 0, 1]).transpose();
  }
}
