import { batch } from '@preact/signals-core';
import { addScaled, dot, normalize, tidy } from '../geometry/vector';
import type { Element } from '../model/element';
import { elementsFor } from '../review/issue-changes';
import type { Camera, Component, SavedView, View } from '../review/issues';
import { recordsOfType } from '../review/records';
import type { Viewer } from './viewer';
import type { Workspace } from './workspace';

/** A picture from a headset has the middle of what the person sees. */
const HEADSET_LENS = { fieldOfView: 60, aspect: 4 / 3 };

export function cameraOf({ eye, forward, up, flatRange, lens = HEADSET_LENS }: Viewer): Camera {
  const place = {
    eye: tidy(eye),
    forward: tidy(forward),
    up: tidy(normalize(addScaled(up, forward, -dot(up, forward)))),
  };
  if (flatRange === undefined) return { ...place, ...lens };
  return {
    ...place,
    aspect: lens.aspect,
    height: 2 * flatRange * Math.tan((lens.fieldOfView * Math.PI) / 360),
  };
}

/** The way that a person faces to see what a camera does. Looking straight down, that is the top of its picture. */
export function headingOf({ forward, up }: Pick<Camera, 'forward' | 'up'>): number {
  const [x, y] = Math.hypot(forward[0], forward[1]) > 1e-3 ? forward : addScaled([0, 0, 0], up, -forward[2]);
  return Math.atan2(-x, y);
}

const componentsOf = (elements: Iterable<Element>): Component[] =>
  [...elements].flatMap(({ globalId }) => (globalId ? { globalId } : []));

/** What the person sees now, but for the picture. */
export function currentView(workspace: Workspace, camera = cameraOf(workspace.viewer.value)): View {
  const arrangement = workspace.committed.value;
  const records = workspace.review.records.value;
  const solids = arrangement.revision.elements.filter((element) => arrangement.isSolid(element));
  const hidden = solids.filter((solid) => arrangement.isHidden(solid));
  // BCF asks for whichever list is the shorter.
  const showsRest = hidden.length <= solids.length / 2;
  const exceptions = componentsOf(
    showsRest ? hidden : solids.filter((solid) => !arrangement.isHidden(solid)),
  );
  const [box] = recordsOfType(records, 'section-box').filter(({ isOff }) => !isOff);
  return {
    camera,
    planes: recordsOfType(records, 'section').flatMap(({ origin, normal, isOff }) =>
      isOff ? [] : { origin, normal },
    ),
    ...(box && { box: { centre: box.centre, x: box.x, z: box.z, size: box.size } }),
    selection: componentsOf(workspace.selection.elements.value),
    visibility: { showsRest, exceptions },
    colours: coloursIn(workspace, solids),
  };
}

function coloursIn(
  { committed, colouring, highlights, viewHighlights }: Workspace,
  solids: readonly Element[],
): View['colours'] {
  const codes = new Map<Element, string>();
  for (const solid of solids) {
    const color = colouring.value?.colors.get(solid) ?? committed.value.tints.get(solid.model);
    if (color) codes.set(solid, color.slice(1));
  }
  for (const { style, elements } of [...viewHighlights.value, ...highlights.all.value]) {
    const alpha =
      style.opacity === undefined
        ? ''
        : Math.round(255 * style.opacity)
            .toString(16)
            .padStart(2, '0');
    if (style.color) for (const element of elements) codes.set(element, alpha + style.color.slice(1));
  }
  return [...new Set(codes.values())].map((code) => ({
    color: code.toUpperCase(),
    components: componentsOf([...codes.keys()].filter((element) => codes.get(element) === code)),
  }));
}

/** The view with its picture, where one can be taken. */
export async function photographedView(
  workspace: Workspace,
  camera = cameraOf(workspace.viewer.value),
): Promise<View> {
  const view = currentView(workspace, camera);
  const snapshot = await workspace.surroundings.photograph?.(camera);
  return snapshot ? { ...view, snapshot } : view;
}

/** Its sections and visibility are one undo step. The rest is this person's own. */
export function showView(workspace: Workspace, view: SavedView): void {
  batch(() => {
    const isOwn = !workspace.review.document.presented.value;
    if (isOwn && !workspace.run({ type: 'restore-view', id: view.id })) return;
    const { revision } = workspace.review;
    const { selection = [], camera } = view;
    const elements = elementsFor(revision, selection).filter((element) => revision.exists(element));
    workspace.selection.change(elements, 'panel');
    workspace.shownView.value = view;
    workspace.colouredBy.value = undefined;
    workspace.travel.goTo(camera ? { camera } : { box: workspace.committed.value.boxAround(elements) });
    if (selection.length > 0 && elements.length === 0)
      workspace.surroundings.complain('The elements of this view are in no open model.');
  });
}
