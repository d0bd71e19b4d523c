import { computed, type ReadonlySignal } from '@preact/signals-core';
import { rgba, type Rgba } from '../../ifc/body';
import type { Colouring } from '../../interaction/selection/colouring';
import type { Highlight } from '../../interaction/selection/highlights';
import type { Workspace } from '../../interaction/workspace';
import { closure, type Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';
import { MODEL_COLORS } from '../../ui/theme';

/** All that decides how elements are drawn, but for the hover. */
export interface Looks {
  readonly sceneState: SceneState;
  readonly selected: ReadonlySet<Element>;
  /** Only those that show, each with the parts of its assemblies. */
  readonly highlights: readonly Highlight[];
  readonly colouring: Colouring | undefined;
  readonly ghostsRest: boolean;
  /** The elements whose unedited selves are shown too. */
  readonly originals: readonly Element[];
}

export interface Appearance {
  /** Laid over the element's own colours, as strongly as its fourth part says. */
  readonly tint: Rgba;
  readonly opacity: number;
  readonly outline: string | undefined;
}

const STRENGTHS = { model: 0.65, colouring: 1, highlight: 0.85, selection: 0.5, hover: 0.2 };
export const GHOSTED = 0.09;
export const ORIGINAL: Appearance = {
  tint: rgba(MODEL_COLORS.original),
  opacity: 0.22,
  outline: MODEL_COLORS.original,
};

export function looksOf(workspace: Workspace): ReadonlySignal<Looks> {
  const { selection } = workspace;
  const { highlights } = workspace.appearance;
  const { revision } = workspace.scene;
  /** A selected assembly lights up its parts. A selected room or storey does not light up its contents. */
  const withParts = (elements: Iterable<Element>) =>
    closure(elements, (whole) => revision.peek().partsOf(whole));
  const selected = computed(() => withParts(selection.elements.value));
  const expanded = new WeakMap<Highlight, Highlight>();
  const shown = computed(() =>
    [...workspace.appearance.baseHighlights.value, ...highlights.all.value]
      .filter(({ style, elements }) => elements.size > 0 && Object.keys(style).length > 0)
      .map((each) => {
        if (!expanded.has(each)) expanded.set(each, { ...each, elements: withParts(each.elements) });
        return expanded.get(each)!;
      }),
  );
  const originals = computed(() => {
    const which = workspace.appearance.ghosts.value;
    return which === 'all'
      ? revision.value.changedSolids()
      : which.filter((each) => revision.value.isChanged(each));
  });
  return computed(() => ({
    sceneState: workspace.scene.shown.value,
    selected: selected.value,
    highlights: shown.value,
    colouring: workspace.appearance.colouring.value,
    ghostsRest: highlights.ghostsRest.value && selected.value.size > 0,
    originals: originals.value,
  }));
}

/** @param hover from 0 to 1, as it fades */
export function appearanceOf(element: Element, looks: Looks, hover: number): Appearance {
  const { sceneState } = looks;
  let tint: Rgba = [0, 0, 0, 0];
  const lay = (color: string | undefined, strength: number) =>
    color && (tint = over(rgba(color, strength), tint));
  let opacity = sceneState.revision.stateOf(element).generated?.opacity ?? 1;
  let outline: string | undefined;
  let isHighlighted = false;
  lay(sceneState.tints.get(element.model), STRENGTHS.model);
  lay(looks.colouring?.colors.get(element), STRENGTHS.colouring);
  for (const { style, elements } of looks.highlights) {
    if (!elements.has(element)) continue;
    lay(style.color, STRENGTHS.highlight);
    opacity = style.opacity ?? opacity;
    outline = style.outline ?? outline;
    isHighlighted = true;
  }
  if (looks.selected.has(element)) {
    // A proposal keeps more of its own colour, since it is selected all the while it is worked on.
    lay(MODEL_COLORS.accent, STRENGTHS.selection * (opacity < 1 ? 0.3 : 1));
    outline = MODEL_COLORS.accent;
  } else if (looks.ghostsRest && !isHighlighted) {
    opacity = Math.min(opacity, GHOSTED + 0.25 * hover);
  }
  if (hover > 0) lay(MODEL_COLORS.accent, STRENGTHS.hover * hover);
  return { tint, opacity, outline };
}

function over(top: Rgba, under: Rgba): Rgba {
  const strength = top[3] + under[3] * (1 - top[3]);
  const mixed = (channel: 0 | 1 | 2) =>
    under[channel] + ((top[channel] - under[channel]) * top[3]) / strength;
  return [mixed(0), mixed(1), mixed(2), strength];
}

/** The elements that may look different now; undefined if any may. */
export function changedBetween(before: Looks, now: Looks): Iterable<Element>[] | undefined {
  const isAlike =
    now.sceneState.showsSameAs(before.sceneState) &&
    now.colouring === before.colouring &&
    now.ghostsRest === before.ghostsRest;
  if (!isAlike) return undefined;
  const beyond = (looks: Looks, other: Looks) => [
    ...(looks.sceneState === other.sceneState
      ? []
      : [looks.sceneState.revision.states.keys(), looks.sceneState.displaced]),
    ...(looks.selected === other.selected ? [] : [looks.selected]),
    ...looks.highlights.filter((each) => !other.highlights.includes(each)).map(({ elements }) => elements),
  ];
  return [...beyond(before, now), ...beyond(now, before)];
}
