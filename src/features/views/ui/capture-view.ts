import { type Camera, cameraOf } from '../../../interaction/navigation/camera';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import type { Platform } from '../../../registry/platform';
import { recordsOfType } from '../../../review/records';
import type { Component, ViewSettings } from '../record';

const componentsOf = (elements: Iterable<Element>): Component[] =>
  [...elements].flatMap(({ globalId }) => (globalId ? { globalId } : []));

/** What the person sees now, but for the picture. */
export function currentView(
  workspace: Workspace,
  camera = cameraOf(workspace.navigation.viewer.value),
): ViewSettings {
  const sceneState = workspace.scene.committed.value;
  const records = workspace.review.records.value;
  const solids = sceneState.revision.elements.filter((element) => sceneState.isSolid(element));
  const hidden = solids.filter((solid) => sceneState.isHidden(solid));
  // BCF asks for whichever list is the shorter.
  const showsRest = hidden.length <= solids.length / 2;
  const exceptions = componentsOf(showsRest ? hidden : solids.filter((solid) => !sceneState.isHidden(solid)));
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
  { scene: { committed }, appearance: { colouring, highlights, baseHighlights: viewHighlights } }: Workspace,
  solids: readonly Element[],
): ViewSettings['colours'] {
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
  platform: Pick<Platform, 'takePicture'>,
  camera: Camera,
): Promise<ViewSettings> {
  const view = currentView(workspace, camera);
  const snapshot = await platform.takePicture(camera);
  return snapshot ? { ...view, snapshot } : view;
}
