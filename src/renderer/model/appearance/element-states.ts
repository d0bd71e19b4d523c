import { Constants } from '@babylonjs/core/Engines/constants';
import { ThinTexture } from '@babylonjs/core/Materials/Textures/thinTexture';
import type { Effect } from '@babylonjs/core/Materials/effect';
import { pointOutOf } from '../../../geometry/math/axes';
import { boxCentre, boxDiagonal } from '../../../geometry/math/box';
import { IDENTITY, isShift, type Transform } from '../../../geometry/math/transform';
import { clamp, subtract, type Vec3 } from '../../../geometry/math/vector';
import type { Element } from '../../../model/element';
import type { Renderer } from '../../renderer';
import type { Appearance } from '../looks';

const ELEMENTS_PER_ROW = 256;
/** Place and flags; tint; and three for a turn or stretch, the first with the outline's colour. */
const TEXELS_EACH = 5;
const FLOATS_EACH = 4 * TEXELS_EACH;
const OUTLINED = 1;
const TURNED = 2;
const RANK = 4;
const OPACITY = 64;
export const HIGHEST_RANK = 15;
const OPACITY_STEPS = 255;

export const ELEMENT_STATE_GLSL = /* glsl */ `
uniform highp sampler2D elementStates;
struct ElementState { vec3 anchor; mat3 turn; float opacity; float rank; vec4 tint; vec4 outline; };

// Most elements are neither turned nor outlined, and cost two lookups.
ElementState stateOf(float slotNumber) {
  int index = int(slotNumber + 0.5);
  ivec2 at = ivec2(index % ${ELEMENTS_PER_ROW} * ${TEXELS_EACH}, index / ${ELEMENTS_PER_ROW});
  vec4 place = texelFetch(elementStates, at, 0);
  int flags = int(place.w);
  mat3 turn = mat3(1.0);
  vec4 outline = vec4(0.0);
  if ((flags & ${OUTLINED | TURNED}) != 0) {
    vec4 first = texelFetch(elementStates, at + ivec2(2, 0), 0);
    turn = mat3(first.xyz, texelFetch(elementStates, at + ivec2(3, 0), 0).xyz, texelFetch(elementStates, at + ivec2(4, 0), 0).xyz);
    int color = int(first.w);
    outline = vec4(vec3(color >> 16, (color >> 8) & 255, color & 255) / 255.0, flags & ${OUTLINED});
  }
  vec4 tint = texelFetch(elementStates, at + ivec2(1, 0), 0);
  float opacity = float(flags / ${OPACITY}) / ${OPACITY_STEPS}.0;
  return ElementState(place.xyz, turn, opacity, float((flags / ${RANK}) & ${HIGHEST_RANK}), tint, outline);
}`;

/** An element's vertices are relative to this point, which keeps them small wherever the building stands. */
export const anchorOf = (element: Element): Vec3 => boxCentre(element.box);

/** The data texture: each element's place, opacity and tint. Selecting, hiding and moving change only this. */
export class ElementStates {
  private readonly slots = new Map<Element, number>();
  private readonly freeSlots: number[] = [];
  private values: Float32Array;
  private texture: ThinTexture | undefined;
  private readonly staleRows = new Set<number>();

  constructor(
    private readonly renderer: Renderer,
    capacity: number,
  ) {
    this.values = new Float32Array(
      Math.ceil((capacity + 1) / ELEMENTS_PER_ROW) * ELEMENTS_PER_ROW * FLOATS_EACH,
    );
  }

  get elements(): Iterable<Element> {
    return this.slots.keys();
  }

  has(element: Element): boolean {
    return this.slots.has(element);
  }

  slotOf(element: Element): number {
    let slot = this.slots.get(element);
    if (slot === undefined) this.slots.set(element, (slot = this.freeSlots.pop() ?? this.slots.size));
    if (slot * FLOATS_EACH === this.values.length) {
      const grown = new Float32Array(2 * this.values.length);
      grown.set(this.values);
      this.values = grown;
      this.dispose();
    }
    return slot;
  }

  release(element: Element): void {
    const slot = this.slots.get(element);
    if (slot !== undefined) this.freeSlots.push(slot);
    this.slots.delete(element);
  }

  /** @param appearance undefined for one that is not drawn */
  write(element: Element, transform: Transform, appearance: Appearance | undefined): void {
    const slot = this.slots.get(element)!;
    const { tint = [0, 0, 0, 0], opacity = 0, outline } = appearance ?? {};
    const rank = clamp(Math.round(11 - 1.5 * Math.log2(boxDiagonal(element.box))), 0, HIGHEST_RANK);
    const isTurned = transform !== IDENTITY && !isShift(transform);
    const flags =
      (outline ? OUTLINED : 0) +
      (isTurned ? TURNED : 0) +
      rank * RANK +
      Math.round(opacity * OPACITY_STEPS) * OPACITY;
    const place = subtract(pointOutOf(transform, anchorOf(element)), this.renderer.space.origin.peek());
    const at = slot * FLOATS_EACH;
    const { values } = this;
    values.set(place, at);
    values[at + 3] = flags;
    values.set(tint, at + 4);
    if (outline ?? isTurned)
      values.set(
        [...transform.x, parseInt(outline?.slice(1) ?? '0', 16), ...transform.y, 0, ...transform.z],
        at + 8,
      );
    this.staleRows.add(Math.floor(slot / ELEMENTS_PER_ROW));
  }

  upload(): void {
    const { gpu } = this.renderer;
    const rowFloats = ELEMENTS_PER_ROW * FLOATS_EACH;
    const width = ELEMENTS_PER_ROW * TEXELS_EACH;
    if (!this.texture) {
      const {
        TEXTUREFORMAT_RGBA: RGBA,
        TEXTURE_NEAREST_SAMPLINGMODE: NEAREST,
        TEXTURETYPE_FLOAT: FLOAT,
      } = Constants;
      const rows = this.values.length / rowFloats;
      this.texture = new ThinTexture(
        gpu.createRawTexture(this.values, width, rows, RGBA, false, false, NEAREST, null, FLOAT),
      );
    } else {
      // Rows go in runs, since a hover and a selection may lie at opposite ends of a campus.
      for (const first of [...this.staleRows].filter((row) => !this.staleRows.has(row - 1))) {
        let end = first;
        while (this.staleRows.has(end)) end++;
        const rows = this.values.subarray(first * rowFloats, end * rowFloats);
        gpu.updateTextureData(this.texture.getInternalTexture()!, rows, 0, first, width, end - first);
      }
    }
    this.staleRows.clear();
  }

  bind(effect: Effect): void {
    effect.setTexture('elementStates', this.texture ?? null);
  }

  dispose(): void {
    this.texture?.dispose();
    this.texture = undefined;
  }
}
