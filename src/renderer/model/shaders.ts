import { MOST_PLANES } from '../../review/scene/clipping-planes';
import type { ProgramSource } from '../gpu/program';
import { SUNLIGHT_GLSL } from '../shadow-map';
import { GHOST_OPACITY } from './appearance/appearance';
import { ELEMENT_STATE_GLSL } from './appearance/element-states';

export const MODEL_VERTEX_SHADER = /* glsl */ `
${ELEMENT_STATE_GLSL}
attribute vec3 position;
attribute vec4 packedNormal;
attribute vec4 baseColor;
attribute float slot;
#ifdef INSTANCED
attribute vec3 instanceOrigin;
attribute vec3 instanceX;
attribute vec3 instanceY;
attribute vec3 instanceZ;
#endif
uniform float depthBias;
uniform float orthographicDistance;
varying vec3 vPoint;
varying vec3 vNormal;
varying vec4 vColor;
varying vec4 vTint;
varying float vOpacity;

void main() {
  ElementState element = stateOf(slot);
#ifdef INSTANCED
  mat3 instanceBasis = mat3(instanceX, instanceY, instanceZ);
  vec3 point = instanceOrigin + instanceBasis * position;
  vec3 normal = instanceBasis * packedNormal.xyz;
#else
  vec3 point = position;
  vec3 normal = packedNormal.xyz;
#endif
  mat3 edit = element.basis;
  vPoint = element.anchor + edit * point;
  vNormal = mat3(cross(edit[1], edit[2]), cross(edit[2], edit[0]), cross(edit[0], edit[1])) * normal;
#ifdef ELEMENT_IDS
  vColor = vec4(mod(floor((slot + 1.5) / vec3(1.0, 256.0, 65536.0)), 256.0) / 255.0, 1.0);
#else
  vColor = baseColor;
#endif
  vTint = element.tint;
  vOpacity = element.opacity;
#if defined(EDGES) || defined(OUTLINED_ONLY)
  vColor.rgb = mix(baseColor.rgb, vTint.rgb, vTint.a);
  vTint = element.outline;
#endif
  gl_Position = localToClip() * vec4(vPoint, 1.0);
  // Where faces of two elements coincide, the smaller element wins and neither flickers. Each step of rank
  // brings a point nearer by the same small share of its depth, which is under a pixel for all steps together.
  float depth = gl_Position.w - gl_Position.z;
  if (orthographicDistance > 0.0) depth = orthographicDistance * length(vec3(leftMatrix[0].z, leftMatrix[1].z, leftMatrix[2].z));
  gl_Position.z -= (depthBias + element.rank) * 7e-5 * depth;
  // Ghosts go behind everything, or a building's many faint layers would add up and hide the selection.
  if (element.opacity < ${GHOST_OPACITY + 0.01} && element.outline.a == 0.0) gl_Position.z = 0.99999 * gl_Position.w;
#if defined(OUTLINED_ONLY)
  bool isDrawn = element.outline.a > 0.0;
#elif defined(TRANSLUCENT)
  bool isDrawn = element.opacity > 0.0 && element.opacity < 1.0;
#elif defined(EDGES) || defined(GLASS)
  bool isDrawn = element.opacity > 0.0 || element.outline.a > 0.0;
#else
  bool isDrawn = element.opacity == 1.0;
#endif
  if (!isDrawn) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}`;

// Discarding costs a mobile GPU its early depth test, so it is compiled in only while there is a section.
const FRAGMENT_PRELUDE = /* glsl */ `
varying vec3 vPoint;
varying vec3 vNormal;
varying vec4 vColor;
varying vec4 vTint;
varying float vOpacity;
#ifdef SECTIONS
uniform vec4 sections[${MOST_PLANES}];
uniform int sectionCount;
#endif
void discardCutAway() {
#ifdef SECTIONS
  for (int i = 0; i < sectionCount; i++) {
    if (dot(sections[i], vec4(vPoint, 1.0)) > 0.0) discard;
  }
#endif
}`;

export const SURFACE_PROGRAM: ProgramSource = {
  vertex: MODEL_VERTEX_SHADER,
  fragment: /* glsl */ `
${FRAGMENT_PRELUDE}
${SUNLIGHT_GLSL}
uniform vec3 eye;

void main() {
  // Winding is unreliable, so the side that is seen comes from the screen's derivatives.
  vec3 faceNormal = normalize(cross(dFdx(vPoint), dFdy(vPoint)));
  discardCutAway();
  vec3 color = mix(vColor.rgb, vTint.rgb, vTint.a);
#ifdef CAPS
  gl_FragColor = vec4(color * mix(0.52, 0.95, vTint.a), 1.0);
#else
  vec3 smoothNormal = normalize(vNormal);
  float agreement = dot(smoothNormal, faceNormal);
  vec3 normal = abs(agreement) > 0.8 ? smoothNormal * sign(agreement) : faceNormal;

  // Light from the sky differs for each way that a wall can face, which separates the walls of a white room.
  float sky = dot(normal * normal, mix(vec3(0.61, 0.82, 0.72), vec3(0.68, 0.76, 0.95), step(0.0, normal)));
  vec3 light = sky * (1.0 + vec3(-0.025, 0.0, 0.04) * normal.z);
  float towardsSun = dot(normal, TO_SUN);
  if (towardsSun > 0.0) light += vec3(0.4, 0.37, 0.3) * towardsSun * sunlightAt(vPoint, normal);
  // Files' colours assume a renderer with bounced light. Lifted a little, greys and blacks keep their form.
  vec3 shaded = (0.04 + 0.94 * mix(color, sqrt(color), 0.3)) * sqrt(light);

  float opacity = 1.0;
#ifdef GLASS
  float fresnel = pow(1.0 - abs(dot(normal, normalize(eye - vPoint))), 4.0);
  opacity = mix(max(clamp(vColor.a, 0.18, 0.75), vTint.a), 0.85, 0.6 * fresnel);
  shaded = mix(shaded, vec3(0.8, 0.87, 0.94), (0.35 + 0.4 * fresnel) * (1.0 - 0.7 * vTint.a));
  opacity *= vOpacity;
#endif
#ifdef TRANSLUCENT
  // A solid has a front and a back, and the two together come to its opacity.
  opacity = 1.0 - sqrt(1.0 - vOpacity);
#endif
  gl_FragColor = vec4(shaded * opacity, opacity);
#endif
}`,
};

export const EDGE_PROGRAM: ProgramSource = {
  vertex: MODEL_VERTEX_SHADER,
  fragment: /* glsl */ `
${FRAGMENT_PRELUDE}
uniform float edgeStrength;
uniform vec3 eye;
uniform float fadeDistance;

void main() {
  discardCutAway();
  vec3 color = mix(vColor.rgb * 0.16 + vec3(0.02, 0.03, 0.05), vTint.rgb * 0.8, vTint.a);
  // Far away, edges crowd together and would blacken the building.
  float fade = 1.0 / (1.0 + distance(eye, vPoint) / fadeDistance);
  float opacity = min(1.0, edgeStrength * mix(fade * min(1.0, 2.2 * vOpacity), 1.6, vTint.a));
  gl_FragColor = vec4(color * opacity, opacity);
}`,
};

export const SHADOW_PROGRAM: ProgramSource = {
  vertex: MODEL_VERTEX_SHADER,
  fragment: /* glsl */ `
${FRAGMENT_PRELUDE}
void main() {
  discardCutAway();
  gl_FragColor = vec4(1.0);
}`,
};
