import type { Effect } from '@babylonjs/core/Materials/effect';
import { type Box, boxCentre, boxDiagonal, isEmptyBox } from '../geometry/math/box';
import { ZERO } from '../geometry/math/vector';
import { rgba } from '../ifc/body';
import type { Theme } from '../ui/theme';
import { TRIANGLES } from './gpu/gpu';
import { GpuBuffer, type VertexAttributes } from './gpu/gpu-buffer';
import type { ProgramSource, RenderView } from './gpu/program';
import type { Renderer } from './renderer';
import { type ShadowMap, SUNLIGHT_GLSL } from './shadow-map';

/** A model on a table stands on a plinth. With passthrough, nothing is drawn around the plinth. */
export type BackdropSetting = 'landscape' | 'table' | 'passthrough';

export const BACKDROP_PROGRAM: ProgramSource = {
  vertex: /* glsl */ `
attribute vec2 corner;
varying vec3 vEye;
varying vec3 vDirection;
void main() {
  // The eye and the ray through a pixel both follow from the rows of the matrix, whatever its depth range.
  mat4 m = localToClip();
  bool isOrthographic = vec3(m[0].w, m[1].w, m[2].w) == vec3(0.0);
  mat3 toLocal = inverse(isOrthographic ? mat3(m) : mat3(m[0].xyw, m[1].xyw, m[2].xyw));
  vEye = toLocal * (isOrthographic ? vec3(corner, -1.0) - m[3].xyz : -m[3].xyw);
  vDirection = toLocal * vec3(isOrthographic ? vec2(0.0) : corner, 1.0);
  gl_Position = vec4(corner, 1.0, 1.0);
}`,
  fragment: /* glsl */ `
${SUNLIGHT_GLSL}
uniform vec3 zenith;
uniform vec3 horizon;
uniform vec3 ground;
// xyz is the middle of the site at ground level, and w is its radius.
uniform vec4 site;
// xy is the grid's offset, and z is its spacing.
uniform vec3 grid;
uniform float dither;
// xy is half the plinth's size, or zero for open ground, and z is the opacity of all around it.
uniform vec3 table;
varying vec3 vEye;
varying vec3 vDirection;

float gridLines(vec2 at) {
  vec2 width = fwidth(at);
  vec2 line = 1.0 - min(abs(fract(at - 0.5) - 0.5) / width, 1.0);
  // Lines fade out before they crowd into a pattern.
  return max(line.x, line.y) * (1.0 - smoothstep(0.04, 0.2, max(width.x, width.y)));
}

void main() {
  vec3 direction = normalize(vDirection);
  float along = (site.z - vEye.z) / min(direction.z, -1e-5);
  vec3 point = vEye + direction * abs(along);
  float nearSite = 1.0 - smoothstep(0.5, 2.2, distance(point.xy, site.xy) / site.w);
  vec2 cell = (point.xy + grid.xy) / grid.z;
  float lines = (0.35 * gridLines(cell) + 0.65 * gridLines(cell / 5.0)) * nearSite;

  vec2 inset = (table.xy - abs(point.xy - site.xy)) / fwidth(point.xy);
  float onPlinth = table.x == 0.0 ? 1.0 : along > 0.0 && direction.z < 0.0 ? clamp(min(inset.x, inset.y), 0.0, 1.0) : 0.0;

  vec3 color = mix(horizon, zenith, pow(smoothstep(0.0, 0.9, direction.z), 0.6));
  if (direction.z < 0.0) {
    vec3 earth = ground;
    if (along > 0.0) {
      earth = mix(earth, vec3(0.5), 0.2 * lines);
      earth *= mix(vec3(0.78, 0.8, 0.84), vec3(1.0), sunlightAt(point, vec3(0.0, 0.0, 1.0)));
    }
    if (table.x > 0.0) earth = mix(0.82 * ground, 1.06 * earth, onPlinth);
    color = mix(horizon, earth, smoothstep(0.0, 0.14, -direction.z));
  }
  // A little noise hides the bands of so gentle a gradient.
  color += (fract(52.9829 * fract(dot(gl_FragCoord.xy, vec2(0.06711, 0.00584)))) - 0.5) * dither;
  gl_FragColor = vec4(color, 1.0) * max(onPlinth, table.z);
}`,
};

/** Draws the sky, and a ground with a grid and the building's shadow. It lies behind everything, so basements show. */
export class Backdrop {
  private readonly fullScreenTriangle: GpuBuffer;
  private readonly attributes: VertexAttributes;

  constructor(
    private readonly renderer: Renderer,
    private readonly shadowMap: ShadowMap,
  ) {
    this.fullScreenTriangle = new GpuBuffer(renderer.gpu, 'vertices');
    this.fullScreenTriangle.replace(Float32Array.of(-1, -1, 3, -1, -1, 3));
    this.attributes = this.fullScreenTriangle.attributes([{ name: 'corner', size: 2, type: 'float' }]);
  }

  draw(view: RenderView, theme: Theme, site: Box, setting: BackdropSetting): void {
    const { gpu } = this.renderer;
    const effect = this.renderer.program(BACKDROP_PROGRAM).begin(view, { depth: 'front', blends: true });
    if (!effect) return;
    for (const name of ['zenith', 'horizon', 'ground'] as const)
      effect.setArray3(name, rgba(theme[name]).slice(0, 3));
    this.bindGround(effect, site, setting);
    // Noise would make a snapshot's file several times as large.
    effect.setFloat('dither', view.isSnapshot ? 0 : 1 / 255);
    this.shadowMap.bind(effect);
    gpu.bindBuffers(this.attributes, null, effect);
    gpu.drawArraysType(TRIANGLES, 0, 3);
  }

  dispose(): void {
    this.fullScreenTriangle.dispose();
  }

  private bindGround(effect: Effect, site: Box, setting: BackdropSetting): void {
    const [x, y] = isEmptyBox(site) ? ZERO : boxCentre(site);
    const groundLevel = isEmptyBox(site) ? 0 : site.min[2];
    const radius = Math.max(10, boxDiagonal(site));
    effect.setFloat4('site', ...this.renderer.floatingOrigin.toLocal([x, y, groundLevel]), radius);

    const spacing = 10 ** Math.max(0, Math.floor(Math.log10(radius / 20)));
    const origin = this.renderer.floatingOrigin.position.peek();
    effect.setFloat3('grid', origin[0] % (5 * spacing), origin[1] % (5 * spacing), spacing);

    const plinthHalfSize = (axis: 0 | 1) =>
      setting === 'landscape' ? 0 : (site.max[axis] - site.min[axis]) / 2 + 0.08 * radius;
    effect.setFloat3('table', plinthHalfSize(0), plinthHalfSize(1), setting === 'passthrough' ? 0 : 1);
  }
}
