import { MOST_SECTIONS } from '../../review/records';
import type { ProgramSource } from '../gpu/program';
import { SUNLIGHT_GLSL } from '../sunlight';
import { ELEMENT_STATE_GLSL } from './element-states';

export const MODEL_VERTEX_SHADER = /* glsl */ `
${ELEMENT_STATE_GLSL}
attribute vec3 position;
attribute vec4 surface;
attribute vec4 paint;
attribute float slot;
#ifdef INSTANCED
attribute vec3 placeOrigin;
attribute vec3 placeX;
attribute vec3 placeY;
attribute vec3 placeZ;
#endif
uniform float depthLead;
varying vec3 vPoint;
varying vec3 vNormal;
varying vec4 vPaint;
varying vec4 vTint;

void main() {
  ElementState element = stateOf(slot);
#ifdef INSTANCED
  mat3 turn = mat3(placeX, placeY, placeZ);
  vPoint = element.anchor + (placeOrigin + turn * position);
  vNormal = turn * surface.xyz;
#else
  vPoint = element.anchor + position;
  vNormal = surface.xyz;
#endif
#ifdef IDENTITIES
  vPaint = vec4(mod(floor((slot + 1.5) / vec3(1.0, 256.0, 65536.0)), 256.0) / 255.0, 1.0);
#else
  vPaint = paint;
#endif
  vTint = element.tint;
  gl_Position = localToClip() * vec4(vPoint, 1.0);
  // Where faces of two elements coincide, the smaller element wins and neither flickers. Each step of rank
  // brings a point nearer by the same small share of its depth, which is under a pixel for all steps together.
  gl_Position.z -= (depthLead + element.rank) * 7e-5 * (gl_Position.w - gl_Position.z);
#ifdef SELECTED_ONLY
  bool isDrawn = element.isSelected;
#else
  bool isDrawn = element.isVisible;
#endif
  if (!isDrawn) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}`;

// Discarding costs a mobile GPU its early depth test, so it is compiled in only while there is a section.
const FRAGMENT_START = /* glsl */ `
varying vec3 vPoint;
varying vec3 vNormal;
varying vec4 vPaint;
varying vec4 vTint;
#ifdef SECTIONS
uniform vec4 sections[${MOST_SECTIONS}];
#endif
void discardCutAway() {
#ifdef SECTIONS
  for (int i = 0; i < ${MOST_SECTIONS}; i++) {
    if (dot(sections[i], vec4(vPoint, 1.0)) > 0.0) discard;
  }
#endif
}`;

export const SURFACES: ProgramSource = {
  vertex: MODEL_VERTEX_SHADER,
  fragment: /* glsl */ `
${FRAGMENT_START}
${SUNLIGHT_GLSL}
uniform vec3 eye;

void main() {
  // Winding is unreliable, so the side that is seen comes from the screen's derivatives.
  vec3 facet = normalize(cross(dFdx(vPoint), dFdy(vPoint)));
  discardCutAway();
  vec3 color = mix(vPaint.rgb, vTint.rgb, vTint.a);
#ifdef CAPS
  gl_FragColor = vec4(color * mix(0.52, 0.95, vTint.a), 1.0);
#else
  vec3 smoothed = normalize(vNormal);
  float agreement = dot(smoothed, facet);
  vec3 normal = abs(agreement) > 0.8 ? smoothed * sign(agreement) : facet;

  // Light from the sky differs for each way that a wall can face, which separates the walls of a white room.
  float sky = dot(normal * normal, mix(vec3(0.61, 0.82, 0.72), vec3(0.68, 0.76, 0.95), step(0.0, normal)));
  vec3 light = sky * (1.0 + vec3(-0.025, 0.0, 0.04) * normal.z);
  float towardsSun = dot(normal, TO_SUN);
  if (towardsSun > 0.0) light += vec3(0.4, 0.37, 0.3) * towardsSun * sunlightAt(vPoint, normal);
  // Files' colours assume a renderer with bounced light. Lifted a little, greys and blacks keep their form.
  vec3 shaded = (0.04 + 0.94 * mix(color, sqrt(color), 0.3)) * sqrt(light);

  float opacity = 1.0;
#ifdef GLASS
  float glancing = pow(1.0 - abs(dot(normal, normalize(eye - vPoint))), 4.0);
  opacity = mix(max(clamp(vPaint.a, 0.18, 0.75), vTint.a), 0.85, 0.6 * glancing);
  shaded = mix(shaded, vec3(0.8, 0.87, 0.94), 0.35 + 0.4 * glancing);
#endif
  gl_FragColor = vec4(shaded * opacity, opacity);
#endif
}`,
};

export const EDGES: ProgramSource = {
  vertex: MODEL_VERTEX_SHADER,
  fragment: /* glsl */ `
${FRAGMENT_START}
uniform float strength;
uniform vec3 eye;
uniform float fadeDistance;

void main() {
  discardCutAway();
  vec3 color = mix(vPaint.rgb * 0.16 + vec3(0.02, 0.03, 0.05), vTint.rgb * 0.8, min(1.0, vTint.a * 3.0));
  // Far away, edges crowd together and would blacken the building.
  float fade = 1.0 / (1.0 + distance(eye, vPoint) / fadeDistance);
  float opacity = min(1.0, strength * mix(fade, 1.6, min(1.0, vTint.a * 3.0)));
  gl_FragColor = vec4(color * opacity, opacity);
}`,
};

export const SHADOW_CASTERS: ProgramSource = {
  vertex: MODEL_VERTEX_SHADER,
  fragment: /* glsl */ `
${FRAGMENT_START}
void main() {
  discardCutAway();
  gl_FragColor = vec4(1.0);
}`,
};
