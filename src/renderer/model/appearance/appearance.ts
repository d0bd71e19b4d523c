import { computed, type ReadonlySignal } from '@preact/signals-core';
import { rgba, type Rgba } from '../../../ifc/body';
import type { Colouring } from '../../../interaction/selection/colouring';
import type { Highlight } from '../../../interaction/selection/highlights';
import type { Workspace } from '../../../interaction/workspace';
import { type Element, transitiveClosure } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';
import { MODEL_COLORS } from '../../../ui/theme';

/** All that decides how elements are drawn, apart from the hover. */
export interface AppearanceInputs {
  readonly sceneState: SceneState;
  readonly selected: ReadonlySet<Element>;
  /** These are only the highlights that show, each with the parts of its assemblies. */
  readonly highlights: readonly Highlight[];
  readonly colouring: Colouring | undefined;
  /** Whether all that is neither selected nor highlighted is ghosted. */
  readonly ghostsRest: boolean;
  /** These elements are also shown as they were before any edit. */
  readonly originals: readonly Element[];
}

export interface Appearance {
  /** It is laid over the element's own colours, as strongly as its alpha says. */
  readonly tint: Rgba;
  readonly opacity: number;
  readonly outline: string | undefined;
}

const TINT_STRENGTHS = { model: 0.65, colouring: 1, highlight: 0.85, selection: 0.5, hover: 0.2 };
export const NO_TINT: Rgba = [0, 0, 0, 0];
export const GHOST_OPACITY = 0.09;
export const ORIGINAL_APPEARANCE: Appearance = {
  tint: rgba(MODEL_COLORS.original),
  opacity: 0.22,
  outline: MODEL_COLORS.original,
};

export function appearanceInputsOf({
  selection,
  elementStyles,
  scene,
}: Pick<Workspace, 'selection' | 'elementStyles' | 'scene'>): ReadonlySignal<AppearanceInputs> {
  const { revision } = scene;
  /** A selected assembly lights up its parts. A selected space or storey does not light up its contents. */
  const withParts = (elements: Iterable<Element>) =>
    transitiveClosure(elements, (whole) => revision.peek().partsOf(whole));

  const expandedHighlights = new WeakMap<Highlight, Highlight>();
  function expand(highlight: Highlight): Highlight {
    const expanded = expandedHighlights.get(highlight) ?? {
      ...highlight,
      elements: withParts(highlight.elements),
    };
    expandedHighlights.set(highlight, expanded);
    return expanded;
  }

  const selected = computed(() => withParts(selection.elements.value));
  const shownHighlights = computed(() =>
    [...elementStyles.baseHighlights.value, ...elementStyles.highlights.all.value]
      .filter(({ style, elements }) => elements.size > 0 && Object.keys(style).length > 0)
      .map(expand),
  );
  const originals = computed(() => {
    const wanted = elementStyles.ghosts.value;
    if (wanted === 'all') return revision.value.changedSolids();
    return wanted.filter((element) => revision.value.isChanged(element));
  });
  return computed(() => ({
    sceneState: scene.shown.value,
    selected: selected.value,
    highlights: shownHighlights.value,
    colouring: elementStyles.colouring.value,
    ghostsRest: elementStyles.highlights.ghostsUnselected.value && selected.value.size > 0,
    originals: originals.value,
  }));
}

/** @param hover from 0 to 1, as it fades */
export function appearanceOf(element: Element, inputs: AppearanceInputs, hover: number): Appearance {
  const { sceneState } = inputs;
  let opacity = sceneState.revision.stateOf(element).generated?.opacity ?? 1;
  let outline: string | undefined;
  let isHighlighted = false;
  let tint = blendOver(NO_TINT, sceneState.tints.get(element.model), TINT_STRENGTHS.model);
  tint = blendOver(tint, inputs.colouring?.colors.get(element), TINT_STRENGTHS.colouring);
  for (const { style, elements } of inputs.highlights) {
    if (!elements.has(element)) continue;
    tint = blendOver(tint, style.color, TINT_STRENGTHS.highlight);
    opacity = style.opacity ?? opacity;
    outline = style.outline ?? outline;
    isHighlighted = true;
  }
  if (inputs.selected.has(element)) {
    // A translucent element keeps more of its own colour, since one that is being shaped is selected all the while.
    tint = blendOver(tint, MODEL_COLORS.accent, TINT_STRENGTHS.selection * (opacity < 1 ? 0.3 : 1));
    outline = MODEL_COLORS.accent;
  } else if (inputs.ghostsRest && !isHighlighted) {
    opacity = Math.min(opacity, GHOST_OPACITY + 0.25 * hover);
  }
  if (hover > 0) tint = blendOver(tint, MODEL_COLORS.accent, TINT_STRENGTHS.hover * hover);
  return { tint, opacity, outline };
}

/** Lays a colour, if there is one, over a tint. */
function blendOver(under: Rgba, color: string | undefined, strength: number): Rgba {
  if (!color) return under;
  const top = rgba(color);
  const alpha = strength + under[3] * (1 - strength);
  const blend = (channel: 0 | 1 | 2) => under[channel] + ((top[channel] - under[channel]) * strength) / alpha;
  return [blend(0), blend(1), blend(2), alpha];
}

/** Gives the elements that may look different now, or undefined if any may. */
export function changedBetween(
  before: AppearanceInputs,
  now: AppearanceInputs,
): Iterable<Element>[] | undefined {
  const isAlike =
    now.sceneState.showsSameAs(before.sceneState) &&
    now.colouring === before.colouring &&
    now.ghostsRest === before.ghostsRest;
  if (!isAlike) return undefined;
  return [...affectedOnlyBy(before, now), ...affectedOnlyBy(now, before)];
}

/** Gives the elements that are affected by those of the inputs that `other` does not share. */
function affectedOnlyBy(inputs: AppearanceInputs, other: AppearanceInputs): Iterable<Element>[] {
  const { sceneState, selected, highlights } = inputs;
  const affected: Iterable<Element>[] = [];
  if (sceneState !== other.sceneState)
    affected.push(sceneState.revision.states.keys(), sceneState.dynamicElements);
  if (selected !== other.selected) affected.push(selected);
  for (const highlight of highlights)
    if (!other.highlights.includes(highlight)) affected.push(highlight.elements);
  return affected;
}
