import { IDENTITY, type Transform } from '../../../geometry/math/transform';
import type { Vec3 } from '../../../geometry/math/vector';
import type { Element } from '../../../model/element';
import { type AddedGeometry, isAddedDrawable } from '../batching/added-geometry';
import {
  type Appearance,
  type AppearanceInputs,
  appearanceOf,
  changedBetween,
  ORIGINAL_APPEARANCE,
} from './appearance';
import type { ElementStates } from './element-states';
import { HoverFade } from './hover-fade';

/** Keeps the element state texture in step with the appearance inputs, and writes only what has changed. */
export class ElementStateUploader {
  /** These drawables are translucent as a whole, and take a render pass of their own. */
  readonly translucent = new Set<Element>();
  /** These drawables have an outline, and take a render pass of their own. */
  readonly outlined = new Set<Element>();
  /** Counts the changes to those two sets. */
  version = 0;
  private readonly hoverFade = new HoverFade();
  private uploaded: { inputs: AppearanceInputs; origin: Vec3 } | undefined;

  constructor(
    private readonly states: ElementStates,
    private readonly addedGeometry: AddedGeometry,
  ) {}

  /** Returns false while a hover is still fading. */
  update(inputs: AppearanceInputs, hovered: Element | undefined, origin: Vec3): boolean {
    const { uploaded, states, addedGeometry } = this;
    const fading = this.hoverFade.advance(hovered, performance.now());
    const changed = uploaded && changedBetween(uploaded.inputs, inputs);
    const shifted = uploaded?.origin === origin ? [] : [...states.withLocalAnchors];
    const hasNewInputs = uploaded?.inputs !== inputs;
    if (hasNewInputs) this.forgetReleased();
    const added = hasNewInputs
      ? addedGeometry.drawables
      : fading.map((element) => addedGeometry.drawableOf(element));
    const stale = changed ? [...changed, fading, added, shifted] : [states.drawables];
    for (const drawables of stale) this.writeStates(drawables, inputs);
    states.upload();
    this.uploaded = { inputs, origin };
    return fading.length === 0;
  }

  writeStates(drawables: Iterable<Element>, inputs: AppearanceInputs): void {
    const { sceneState } = inputs;
    for (const drawable of drawables) {
      if (!this.states.has(drawable)) continue;
      const element = isAddedDrawable(drawable) ? drawable.represents : drawable;
      if (isAddedDrawable(drawable) && drawable.isOriginal) {
        this.writeState(drawable, IDENTITY, sceneState.isHidden(element) ? undefined : ORIGINAL_APPEARANCE);
        continue;
      }
      const isShown = sceneState.isVisible(element) && this.addedGeometry.drawableOf(element) === drawable;
      const appearance = isShown
        ? appearanceOf(element, inputs, this.hoverFade.amountOf(element))
        : undefined;
      this.writeState(drawable, sceneState.revision.transformOf(element), appearance);
    }
  }

  private writeState(drawable: Element, transform: Transform, appearance: Appearance | undefined): void {
    this.states.write(drawable, transform, appearance);
    this.setMembership(this.translucent, drawable, appearance !== undefined && appearance.opacity < 1);
    this.setMembership(this.outlined, drawable, appearance?.outline !== undefined);
  }

  /** Takes the drawables that have given up their slots out of both sets. */
  private forgetReleased(): void {
    for (const set of [this.translucent, this.outlined]) {
      for (const drawable of set) if (!this.states.has(drawable)) this.setMembership(set, drawable, false);
    }
  }

  private setMembership(set: Set<Element>, drawable: Element, isMember: boolean): void {
    if (set.has(drawable) === isMember) return;
    if (isMember) set.add(drawable);
    else set.delete(drawable);
    this.version++;
  }
}
