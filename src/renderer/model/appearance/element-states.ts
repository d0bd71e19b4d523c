import { Constants } from '@babylonjs/core/Engines/constants';
import type { InternalTexture } from '@babylonjs/core/Materials/Textures/internalTexture';
import { ThinTexture } from '@babylonjs/core/Materials/Textures/thinTexture';
import type { Effect } from '@babylonjs/core/Materials/effect';
import { pointFromLocal } from '../../../geometry/math/axes';
import { boxCentre, boxDiagonal, isEmptyBox } from '../../../geometry/math/box';
import { IDENTITY, isTranslation, type Transform } from '../../../geometry/math/transform';
import { clamp, distance, subtract, type Vec3, ZERO } from '../../../geometry/math/vector';
import type { Element } from '../../../model/element';
import type { Renderer } from '../../renderer';
import { type Appearance, NO_TINT } from './appearance';

const ELEMENTS_PER_ROW = 256;
/**
 * The first texel holds the anchor and the flags, and the second the tint. The other three hold the matrix
 * of a rotation or scaling, and the first of those holds the outline's colour too.
 */
const TEXELS_PER_ELEMENT = 5;
const FLOATS_PER_ELEMENT = 4 * TEXELS_PER_ELEMENT;
const TEXTURE_WIDTH = ELEMENTS_PER_ROW * TEXELS_PER_ELEMENT;
const FLOATS_PER_ROW = ELEMENTS_PER_ROW * FLOATS_PER_ELEMENT;

// The flags are one whole number: three single bits, then four bits of depth rank, then eight of opacity.
const OUTLINED_BIT = 1;
const MATRIX_BIT = 2;
/** With this bit the anchor is in local coordinates. Without it, it counts from the site's origin. */
const LOCAL_BIT = 4;
const RANK_UNIT = 8;
const OPACITY_UNIT = 128;
export const HIGHEST_RANK = 15;
const OPACITY_STEPS = 255;
/** An anchor counts from the site's origin only within this many metres of it. */
const SITE_RADIUS = 8000;

export const ELEMENT_STATE_GLSL = /* glsl */ `
uniform highp sampler2D elementStates;
uniform vec3 siteOrigin;
struct ElementState { vec3 anchor; mat3 basis; float opacity; float rank; vec4 tint; vec4 outline; };

// Most elements have neither a matrix nor an outline, and cost two lookups.
ElementState stateOf(float slotNumber) {
  int index = int(slotNumber + 0.5);
  ivec2 at = ivec2(index % ${ELEMENTS_PER_ROW} * ${TEXELS_PER_ELEMENT}, index / ${ELEMENTS_PER_ROW});
  vec4 anchorAndFlags = texelFetch(elementStates, at, 0);
  int flags = int(anchorAndFlags.w);
  mat3 basis = mat3(1.0);
  vec4 outline = vec4(0.0);
  if ((flags & ${OUTLINED_BIT | MATRIX_BIT}) != 0) {
    vec4 first = texelFetch(elementStates, at + ivec2(2, 0), 0);
    basis = mat3(first.xyz, texelFetch(elementStates, at + ivec2(3, 0), 0).xyz, texelFetch(elementStates, at + ivec2(4, 0), 0).xyz);
    int color = int(first.w);
    outline = vec4(vec3(color >> 16, (color >> 8) & 255, color & 255) / 255.0, flags & ${OUTLINED_BIT});
  }
  vec4 tint = texelFetch(elementStates, at + ivec2(1, 0), 0);
  float opacity = float(flags / ${OPACITY_UNIT}) / ${OPACITY_STEPS}.0;
  vec3 anchor = anchorAndFlags.xyz + ((flags & ${LOCAL_BIT}) == 0 ? siteOrigin : vec3(0.0));
  return ElementState(anchor, basis, opacity, float((flags / ${RANK_UNIT}) & ${HIGHEST_RANK}), tint, outline);
}`;

/**
 * An element's vertices are relative to this point, which keeps them small wherever the building stands. It is in
 * whole metres, as the floating origin is, so a shader can subtract the two without rounding.
 */
export function anchorOf(element: Element): Vec3 {
  const [x, y, z] = isEmptyBox(element.box) ? ZERO : boxCentre(element.box);
  return [Math.round(x), Math.round(y), Math.round(z)];
}

/** A smaller element has a higher rank, and wins the depth test where its faces coincide with a larger one's. */
const depthRankOf = (element: Element): number =>
  clamp(Math.round(11 - 1.5 * Math.log2(boxDiagonal(element.box))), 0, HIGHEST_RANK);

/**
 * A data texture with a slot for each drawable's transform, opacity and tint. Selecting, hiding and moving
 * change only this, and a move of the floating origin changes only the few slots that have local anchors. A drawable is an element as it was loaded, or a piece of added geometry.
 */
export class ElementStates {
  /** The drawables that are moved, or far from the site. They must be written again when the floating origin moves. */
  readonly withLocalAnchors = new Set<Element>();
  private readonly slots = new Map<Element, number>();
  private readonly freeSlots: number[] = [];
  private values: Float32Array;
  private texture: ThinTexture | undefined;
  private readonly staleRows = new Set<number>();
  /** The first anchor that was written, in project coordinates. */
  private siteOrigin: Vec3 | undefined;

  constructor(
    private readonly renderer: Renderer,
    capacity: number,
  ) {
    const rowCount = Math.ceil((capacity + 1) / ELEMENTS_PER_ROW);
    this.values = new Float32Array(rowCount * FLOATS_PER_ROW);
  }

  get drawables(): Iterable<Element> {
    return this.slots.keys();
  }

  has(drawable: Element): boolean {
    return this.slots.has(drawable);
  }

  /** A drawable that has no slot yet is given one. */
  slotOf(drawable: Element): number {
    let slot = this.slots.get(drawable);
    if (slot === undefined) {
      slot = this.freeSlots.pop() ?? this.slots.size;
      this.slots.set(drawable, slot);
    }
    if (slot * FLOATS_PER_ELEMENT === this.values.length) this.grow();
    return slot;
  }

  release(drawable: Element): void {
    const slot = this.slots.get(drawable);
    if (slot !== undefined) this.freeSlots.push(slot);
    this.slots.delete(drawable);
    this.withLocalAnchors.delete(drawable);
  }

  /** @param appearance undefined for a drawable that is not drawn */
  write(drawable: Element, transform: Transform, appearance: Appearance | undefined): void {
    const slot = this.slotOf(drawable);
    const { tint = NO_TINT, opacity = 0, outline } = appearance ?? {};
    const isMoved = transform !== IDENTITY;
    const anchor = isMoved ? pointFromLocal(transform, anchorOf(drawable)) : anchorOf(drawable);
    this.siteOrigin ??= anchorOf(drawable);
    const isLocal = isMoved || distance(anchor, this.siteOrigin) > SITE_RADIUS;
    if (isLocal) this.withLocalAnchors.add(drawable);
    else this.withLocalAnchors.delete(drawable);
    const needsMatrix = isMoved && !isTranslation(transform);
    const flags =
      (outline ? OUTLINED_BIT : 0) +
      (needsMatrix ? MATRIX_BIT : 0) +
      (isLocal ? LOCAL_BIT : 0) +
      depthRankOf(drawable) * RANK_UNIT +
      Math.round(opacity * OPACITY_STEPS) * OPACITY_UNIT;
    const origin = isLocal ? this.renderer.floatingOrigin.position.peek() : this.siteOrigin;
    const at = slot * FLOATS_PER_ELEMENT;
    const { values } = this;
    values.set(subtract(anchor, origin), at);
    values[at + 3] = flags;
    values.set(tint, at + 4);
    if (outline || needsMatrix) {
      const outlineColor = outline ? parseInt(outline.slice(1), 16) : 0;
      values.set([...transform.x, outlineColor, ...transform.y, 0, ...transform.z], at + 8);
    }
    this.staleRows.add(Math.floor(slot / ELEMENTS_PER_ROW));
  }

  upload(): void {
    const internalTexture = this.texture?.getInternalTexture();
    if (internalTexture) this.uploadStaleRows(internalTexture);
    else this.texture = this.createTexture();
    this.staleRows.clear();
  }

  bind(effect: Effect): void {
    effect.setTexture('elementStates', this.texture ?? null);
    effect.setFloat3('siteOrigin', ...this.renderer.floatingOrigin.toLocal(this.siteOrigin ?? ZERO));
  }

  dispose(): void {
    this.texture?.dispose();
    this.texture = undefined;
  }

  /** Doubles the capacity. The next upload makes a texture of the new size. */
  private grow(): void {
    const values = new Float32Array(2 * this.values.length);
    values.set(this.values);
    this.values = values;
    this.dispose();
  }

  private createTexture(): ThinTexture {
    return new ThinTexture(
      this.renderer.gpu.createRawTexture(
        this.values,
        TEXTURE_WIDTH,
        this.values.length / FLOATS_PER_ROW,
        Constants.TEXTUREFORMAT_RGBA,
        false,
        false,
        Constants.TEXTURE_NEAREST_SAMPLINGMODE,
        null,
        Constants.TEXTURETYPE_FLOAT,
      ),
    );
  }

  /** Each run of rows is uploaded by itself, since a hover and a selection may lie at opposite ends of a campus. */
  private uploadStaleRows(texture: InternalTexture): void {
    for (const first of this.staleRows) {
      if (this.staleRows.has(first - 1)) continue;
      let end = first;
      while (this.staleRows.has(end)) end++;
      const rows = this.values.subarray(first * FLOATS_PER_ROW, end * FLOATS_PER_ROW);
      this.renderer.gpu.updateTextureData(texture, rows, 0, first, TEXTURE_WIDTH, end - first);
    }
  }
}
