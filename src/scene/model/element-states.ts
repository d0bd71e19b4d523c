import { Constants } from '@babylonjs/core/Engines/constants';
import type { Effect } from '@babylonjs/core/Materials/effect';
import { ThinTexture } from '@babylonjs/core/Materials/Textures/thinTexture';
import { boxCentre, boxDiagonal } from '../../geometry/box';
import { add, clamp, subtract, type Vec3 } from '../../geometry/vector';
import type { Rgba } from '../../ifc/body';
import type { Element } from '../../model/element';
import { MODEL_COLORS } from '../../panels/theme';
import type { Arrangement } from '../../review/arrangement';
import { rgba } from '../colors';
import type { Stage } from '../stage';

const ELEMENTS_PER_ROW = 256;
const FLOATS_EACH = 8;
const [VISIBLE, SELECTED, RANK] = [1, 2, 4];
export const HIGHEST_RANK = 15;
const SELECTED_TINT = rgba(MODEL_COLORS.accent, 0.5);
const HOVER_TINT = rgba(MODEL_COLORS.accent, 0.1);
const MODEL_TINT_STRENGTH = 0.65;
const NO_TINT: Rgba = [0, 0, 0, 0];

export const ELEMENT_STATE_GLSL = /* glsl */ `
uniform highp sampler2D elementStates;
struct ElementState { vec3 anchor; bool isVisible; bool isSelected; float rank; vec4 tint; };

ElementState stateOf(float slotNumber) {
  int index = int(slotNumber + 0.5);
  ivec2 at = ivec2(index % ${ELEMENTS_PER_ROW} * 2, index / ${ELEMENTS_PER_ROW});
  vec4 place = texelFetch(elementStates, at, 0);
  int flags = int(place.w);
  vec4 tint = texelFetch(elementStates, at + ivec2(1, 0), 0);
  return ElementState(place.xyz, (flags & ${VISIBLE}) != 0, (flags & ${SELECTED}) != 0, float(flags / ${RANK}), tint);
}`;

/** An element's vertices are relative to this point, which keeps them small wherever the building stands. */
export const anchorOf = (element: Element): Vec3 => boxCentre(element.box);

export interface Looks {
  readonly arrangement: Arrangement;
  readonly selected: ReadonlySet<Element>;
  readonly hovered: Element | undefined;
}

/** The data texture: each element's place, visibility and tint. Selecting, hiding and moving change only this. */
export class ElementStates {
  private readonly slots = new Map<Element, number>();
  private readonly values: Float32Array;
  private readonly texture: ThinTexture;
  private readonly staleRows = new Set<number>();

  constructor(
    private readonly stage: Stage,
    capacity: number,
  ) {
    const rows = Math.max(1, Math.ceil(capacity / ELEMENTS_PER_ROW));
    this.values = new Float32Array(rows * ELEMENTS_PER_ROW * FLOATS_EACH);
    const {
      TEXTUREFORMAT_RGBA: RGBA,
      TEXTURE_NEAREST_SAMPLINGMODE: NEAREST,
      TEXTURETYPE_FLOAT: FLOAT,
    } = Constants;
    this.texture = new ThinTexture(
      stage.gpu.createRawTexture(
        this.values,
        ELEMENTS_PER_ROW * 2,
        rows,
        RGBA,
        false,
        false,
        NEAREST,
        null,
        FLOAT,
      ),
    );
  }

  get elements(): Iterable<Element> {
    return this.slots.keys();
  }

  slotOf(element: Element): number {
    let slot = this.slots.get(element);
    if (slot === undefined) this.slots.set(element, (slot = this.slots.size));
    return slot;
  }

  write(elements: Iterable<Element>, { arrangement, selected, hovered }: Looks): void {
    const modelTints = new Map(
      [...arrangement.tints].map(([model, color]) => [model, rgba(color, MODEL_TINT_STRENGTH)]),
    );
    const origin = this.stage.space.origin.peek();
    for (const element of elements) {
      const slot = this.slots.get(element);
      if (slot === undefined) continue;
      const isVisible = arrangement.isVisible(element);
      const isSelected = isVisible && selected.has(element);
      const rank = clamp(Math.round(11 - 1.5 * Math.log2(boxDiagonal(element.box))), 0, HIGHEST_RANK);
      const flags = (isVisible ? VISIBLE : 0) + (isSelected ? SELECTED : 0) + rank * RANK;
      const place = add(subtract(anchorOf(element), origin), arrangement.offsetOf(element));
      const tint = isSelected
        ? SELECTED_TINT
        : element === hovered
          ? HOVER_TINT
          : (modelTints.get(element.model) ?? NO_TINT);
      this.values.set(place, slot * FLOATS_EACH);
      this.values[slot * FLOATS_EACH + 3] = flags;
      this.values.set(tint, slot * FLOATS_EACH + 4);
      this.staleRows.add(Math.floor(slot / ELEMENTS_PER_ROW));
    }
  }

  upload(): void {
    if (this.staleRows.size === 0) return;
    const [first, end] = [Math.min(...this.staleRows), Math.max(...this.staleRows) + 1];
    const rows = this.values.subarray(
      first * ELEMENTS_PER_ROW * FLOATS_EACH,
      end * ELEMENTS_PER_ROW * FLOATS_EACH,
    );
    this.stage.gpu.updateTextureData(
      this.texture.getInternalTexture()!,
      rows,
      0,
      first,
      ELEMENTS_PER_ROW * 2,
      end - first,
    );
    this.staleRows.clear();
  }

  bind(effect: Effect): void {
    effect.setTexture('elementStates', this.texture);
  }

  dispose(): void {
    this.texture.dispose();
  }
}
