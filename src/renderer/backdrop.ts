import { type Box, boxCentre, boxDiagonal, isEmptyBox } from '../geometry/math/box';
import type { Theme } from '../ui/theme';
import { rgba } from './colors';
import { TRIANGLES } from './gpu/gpu';
import { GpuBuffer } from './gpu/gpu-buffer';
import type { ProgramSource, RenderView } from './gpu/program';
import type { Renderer } from './renderer';
import { type Sunlight, SUNLIGHT_GLSL } from './shadow-map';

const BACKDROP: ProgramSource = {
  vertex: /* glsl */ `
attribute vec2 corner;
varying vec3 vEye;
varying vec3 vDirection;
void main() {
  // The eye and the ray through a pixel both follow from the rows of the matrix, whatever its depth range.
  mat4 m = localToClip();
  bool isFlat = vec3(m[0].w, m[1].w, m[2].w) == vec3(0.0);
  mat3 toLocal = inverse(isFlat ? mat3(m) : mat3(m[0].xyw, m[1].xyw, m[2].xyw));
  vEye = toLocal * (isFlat ? vec3(corner, -1.0) - m[3].xyz : -m[3].xyw);
  vDirection = toLocal * vec3(isFlat ? vec2(0.0) : corner, 1.0);
  gl_Position = vec4(corner, 1.0, 1.0);
}`,
  fragment: /* glsl */ `
${SUNLIGHT_GLSL}
uniform vec3 zenith;
uniform vec3 horizon;
uniform vec3 ground;
uniform vec4 site;
uniform vec3 grid;
uniform float grain;
// Half the plinth's sides, or zero for open ground, and how opaque all around it is.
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
  color += (fract(52.9829 * fract(dot(gl_FragCoord.xy, vec2(0.06711, 0.00584)))) - 0.5) * grain;
  gl_FragColor = vec4(color, 1.0) * max(onPlinth, table.z);
}`,
};

/** Sky, and a ground with a grid and the building's shadow. It lies behind everything, so basements show. */
export class Backdrop {
  private readonly corners: GpuBuffer;
  private readonly attributes: ReturnType<GpuBuffer['attributes']>;

  constructor(
    private readonly renderer: Renderer,
    private readonly sunlight: Sunlight,
  ) {
    this.corners = new GpuBuffer(renderer.gpu, 'vertices');
    this.corners.replace(Float32Array.of(-1, -1, 3, -1, -1, 3));
    this.attributes = this.corners.attributes([{ name: 'corner', size: 2, type: 'float' }]);
  }

  /** On a table the ground is only a plinth. In the real room there is nothing around that. */
  draw(view: RenderView, theme: Theme, site: Box, setting: 'landscape' | 'table' | 'room'): void {
    const { gpu, space } = this.renderer;
    const effect = this.renderer.program(BACKDROP).begin(view, { depth: 'front', blends: true });
    if (!effect) return;
    for (const name of ['zenith', 'horizon', 'ground'] as const)
      effect.setArray3(name, rgba(theme[name]).slice(0, 3));
    const [x, y] = isEmptyBox(site) ? [0, 0] : boxCentre(site);
    const radius = Math.max(10, boxDiagonal(site));
    effect.setFloat4('site', ...space.toLocal([x, y, isEmptyBox(site) ? 0 : site.min[2]]), radius);
    const spacing = 10 ** Math.max(0, Math.floor(Math.log10(radius / 20)));
    const origin = space.origin.peek();
    effect.setFloat3('grid', origin[0] % (5 * spacing), origin[1] % (5 * spacing), spacing);
    const half = (axis: 0 | 1) =>
      setting === 'landscape' ? 0 : (site.max[axis] - site.min[axis]) / 2 + 0.08 * radius;
    // Noise would make a picture's file several times as large.
    effect
      .setFloat3('table', half(0), half(1), setting === 'room' ? 0 : 1)
      .setFloat('grain', view.isPicture ? 0 : 1 / 255);
    this.sunlight.bind(effect);
    gpu.bindBuffers(this.attributes, null, effect);
    gpu.drawArraysType(TRIANGLES, 0, 3);
  }

  dispose(): void {
    this.corners.dispose();
  }
}
