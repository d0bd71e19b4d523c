import { isHorizontalPlane, type Plane } from '../../../../../geometry/math/plane';
import { storeysOf } from '../../../../../model/model';
import { recordsOfType } from '../../../../../review/records';
import type { SceneState } from '../../../../../review/scene/scene-state';
import { LONGEST_NAME } from '../../../../../review/values';
import { removeAction } from '../../../../../ui/actions';
import { ICONS } from '../../../../../ui/icons';
import type { Action, ListItem, Row } from '../../../../../ui/panel';
import {
  ELEVATIONS,
  type FittedVolume,
  fitVolumeToCut,
  fitVolumeToElevation,
  fitVolumeToStorey,
} from '../../../fit-volume';
import type { Drawing } from '../../../records';
import { createdId } from '../../../upsert-command';
import type { DrawingEditor } from '../drawing-editor';

/** The drawings of the review, and the ways to make a new one. */
export function drawingListRows(editor: DrawingEditor, section: Plane | undefined): Row[] {
  const { scene, review } = editor.workspace;
  const sceneState = scene.committed.value;
  const drawings = recordsOfType(review.records.value, 'drawing');
  const isLoaded = scene.isLoaded.value;
  const unavailable = isLoaded ? undefined : 'The model is still loading.';

  const fromSection: Action = {
    label: 'From the section plane',
    icon: ICONS.section,
    unavailable: section ? unavailable : 'Place a section first.',
    run() {
      if (!section) return;
      const name = `${isHorizontalPlane(section) ? 'Plan' : 'Section'} ${drawings.length + 1}`;
      addDrawing(editor, name, () => fitVolumeToCut(sceneState, section));
    },
  };
  const elevations = Object.entries(ELEVATIONS).map(([label, towardsViewer]): Action => ({
    label,
    unavailable,
    run: () =>
      addDrawing(editor, `${label} elevation`, () => fitVolumeToElevation(sceneState, towardsViewer)),
  }));
  return [
    drawingList(editor, drawings),
    { kind: 'heading', text: 'New section or elevation' },
    { kind: 'buttons', label: 'New section', actions: [fromSection] },
    { kind: 'buttons', label: 'New elevation', actions: elevations },
    ...(isLoaded ? newPlanRows(editor, sceneState) : []),
  ];
}

function drawingList(editor: DrawingEditor, drawings: readonly Drawing[]): Row {
  if (drawings.length === 0) return { kind: 'text', text: 'There are no drawings yet. Make one below.' };
  const items = drawings.map((drawing): ListItem => ({
    key: drawing.id,
    label: drawing.name,
    detail: `1:${drawing.scale}`,
    icon: ICONS.drawings,
    actions: [removeAction(editor.toolbox, drawing)],
    choose: () => editor.show(drawing.id),
  }));
  return { kind: 'list', label: 'Drawings', isTree: false, items };
}

function newPlanRows(editor: DrawingEditor, sceneState: SceneState): Row[] {
  const items = storeysOf(editor.workspace.models).map((storey): ListItem => {
    const label = sceneState.revision.labelOf(storey.element);
    return {
      key: `${storey.element.model.key} ${storey.element.id}`,
      label,
      icon: ICONS.add,
      actions: [],
      choose: () => addDrawing(editor, label, () => fitVolumeToStorey(sceneState, storey)),
    };
  });
  if (items.length === 0) return [];
  return [
    { kind: 'heading', text: 'New plan' },
    { kind: 'list', label: 'New plan', isTree: false, items },
  ];
}

/** Adds a drawing and opens it. If `fitVolume` finds nothing to draw, the person is told so. */
function addDrawing(editor: DrawingEditor, name: string, fitVolume: () => FittedVolume): void {
  const { commands, review } = editor.workspace;
  const changes = commands.attempt(() =>
    review.run({ type: 'drawing', name: name.slice(0, LONGEST_NAME), ...fitVolume() }),
  );
  if (changes) editor.show(createdId(changes));
}
