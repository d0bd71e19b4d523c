import { IDENTITY } from '../../../geometry/math/transform';
import type { Vec3 } from '../../../geometry/math/vector';
import type { Element } from '../../../model/element';
import { type AllStandIns, isStandIn } from '../batching/added-geometry';
import type { ElementStates } from './element-states';
import { HoverFade } from '../hover-fade';
import { appearanceOf, changedBetween, type Looks, ORIGINAL } from '../looks';

/** Keeps the data texture in step with the looks, writing only what has changed. */
export class ElementStateUploader {
  /** What is drawn see-through as a whole, and what has an outline. Both take passes of their own. */
  readonly veiled = new Set<Element>();
  readonly outlined = new Set<Element>();
  /** Counts the changes to those two sets. */
  version = 0;
  private readonly fade = new HoverFade();
  private shown: { looks: Looks; origin: Vec3 } | undefined;

  constructor(
    private readonly states: ElementStates,
    private readonly standIns: AllStandIns,
  ) {}

  /** False while a hover is still fading. */
  update(looks: Looks, hovered: Element | undefined, origin: Vec3): boolean {
    const { shown, states, standIns } = this;
    const fading = this.fade.advance(hovered, performance.now());
    const changed = shown?.origin === origin ? changedBetween(shown.looks, looks) : undefined;
    if (shown?.looks !== looks) {
      for (const set of [this.veiled, this.outlined])
        for (const figure of set) if (!states.has(figure)) this.note(set, figure, false);
    }
    const others =
      shown?.looks === looks ? fading.map((element) => standIns.figureOf(element)) : standIns.figures;
    for (const elements of changed ? [...changed, fading, others] : [states.elements])
      this.dress(elements, looks);
    states.upload();
    this.shown = { looks, origin };
    return fading.length === 0;
  }

  dress(figures: Iterable<Element>, looks: Looks): void {
    const { sceneState } = looks;
    for (const figure of figures) {
      if (!this.states.has(figure)) continue;
      const [element, isOriginal] = isStandIn(figure)
        ? [figure.standsFor, figure.isOriginal]
        : [figure, false];
      const isShown = isOriginal
        ? !sceneState.isHidden(element)
        : sceneState.isVisible(element) && this.standIns.figureOf(element) === figure;
      const appearance = !isShown
        ? undefined
        : isOriginal
          ? ORIGINAL
          : appearanceOf(element, looks, this.fade.amountOf(element));
      this.states.write(figure, isOriginal ? IDENTITY : sceneState.revision.transformOf(element), appearance);
      this.note(this.veiled, figure, appearance !== undefined && appearance.opacity < 1);
      this.note(this.outlined, figure, appearance?.outline !== undefined);
    }
  }

  private note(set: Set<Element>, figure: Element, isIn: boolean): void {
    if (set.has(figure) === isIn) return;
    if (isIn) set.add(figure);
    else set.delete(figure);
    this.version++;
  }
}
