import { type Camera, cameraOf } from '../../../interaction/navigation/camera';
import type { Picture } from '../../../interaction/picture';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import type { Platform } from '../../../registry/platform';
import { type Records, recordsOfType } from '../../../review/records';
import type { SceneState } from '../../../review/scene/scene-state';
import { componentsOf } from '../components';
import type { ViewSettings } from '../record';

/** The parts of the workspace that a view is captured from. */
export type CaptureWorkspace = Pick<
  Workspace,
  'review' | 'scene' | 'selection' | 'elementStyles' | 'navigation'
>;

/** A view that has just been captured holds its snapshot's bytes. */
export type CapturedView = Omit<ViewSettings, 'snapshot'> & { readonly snapshot?: Picture };

/** Captures what the person sees now, without a snapshot. */
export function currentView(
  workspace: CaptureWorkspace,
  camera = cameraOf(workspace.navigation.viewer.value),
): CapturedView {
  const sceneState = workspace.scene.committed.value;
  const solids = sceneState.revision.elements.filter((element) => sceneState.isSolid(element));
  return {
    camera,
    ...captureClipping(workspace.review.records.value),
    selection: componentsOf(workspace.selection.elements.value),
    visibility: captureVisibility(sceneState, solids),
    colours: captureColours(workspace.elementStyles, sceneState, solids),
  };
}

/** Captures the view, and adds a snapshot if the platform can take one. */
export async function currentViewWithSnapshot(
  workspace: CaptureWorkspace,
  platform: Pick<Platform, 'takePicture'>,
  camera: Camera,
): Promise<CapturedView> {
  const view = currentView(workspace, camera);
  const snapshot = await platform.takePicture(camera);
  return snapshot ? { ...view, snapshot } : view;
}

function captureClipping(records: Records): Pick<ViewSettings, 'planes' | 'box'> {
  const sections = recordsOfType(records, 'section').filter(({ isOff }) => !isOff);
  const planes = sections.map(({ origin, normal }) => ({ origin, normal }));
  const box = recordsOfType(records, 'section-box').find(({ isOff }) => !isOff);
  if (!box) return { planes };
  const { centre, x, z, size } = box;
  return { planes, box: { centre, x, z, size } };
}

function captureVisibility(sceneState: SceneState, solids: readonly Element[]): ViewSettings['visibility'] {
  const hidden = solids.filter((solid) => sceneState.isHidden(solid));
  // BCF asks for whichever list is the shorter.
  const showsRest = hidden.length <= solids.length / 2;
  const exceptions = showsRest ? hidden : solids.filter((solid) => !sceneState.isHidden(solid));
  return { showsRest, exceptions: componentsOf(exceptions) };
}

/** A highlight covers the colouring by a field, and that covers a model's tint. */
function captureColours(
  { colouring, highlights, baseHighlights }: Workspace['elementStyles'],
  sceneState: SceneState,
  solids: readonly Element[],
): ViewSettings['colours'] {
  const codes = new Map<Element, string>();
  for (const solid of solids) {
    const color = colouring.value?.colors.get(solid) ?? sceneState.tints.get(solid.model);
    if (color) codes.set(solid, colourCode(color));
  }
  for (const { style, elements } of [...baseHighlights.value, ...highlights.all.value]) {
    if (!style.color) continue;
    const code = colourCode(style.color, style.opacity);
    for (const element of elements) codes.set(element, code);
  }
  return [...new Set(codes.values())].map((code) => ({
    color: code.toUpperCase(),
    components: componentsOf([...codes.keys()].filter((element) => codes.get(element) === code)),
  }));
}

/** Turns #rrggbb into rrggbb, or with an opacity into aarrggbb. */
function colourCode(color: string, opacity?: number): string {
  const rgb = color.slice(1);
  if (opacity === undefined) return rgb;
  const alpha = Math.round(255 * opacity);
  return alpha.toString(16).padStart(2, '0') + rgb;
}
