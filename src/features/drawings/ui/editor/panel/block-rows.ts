import { boxCentre, boxDiagonal, isEmptyBox } from '../../../../../geometry/math/box';
import { itemAt } from '../../../../../geometry/math/lists';
import { addScaled, type Vec2 } from '../../../../../geometry/math/vector';
import { InputError, messageOf } from '../../../../../ifc/input-error';
import { LONGEST_NAME } from '../../../../../review/values';
import { removeAction } from '../../../../../ui/actions';
import { ICONS } from '../../../../../ui/icons';
import type { Action, ListItem, Row } from '../../../../../ui/panel';
import { projectionJobFor } from '../../../projection/projection-job';
import type { Drawing } from '../../../records';
import { createdId } from '../../../upsert-command';
import { ANNOTATE_MODES } from '../annotate-state';
import { blockChoices } from '../choices';
import type { DrawingEditor } from '../drawing-editor';

/** The mode of the Annotate tool that places blocks. */
const BLOCK_MODE = itemAt(
  ANNOTATE_MODES.filter(({ option }) => option === 'block'),
  0,
);

/** The blocks that can be placed, and the way to define another. */
export function blockRows(editor: DrawingEditor, drawing: Drawing): Row[] {
  const { annotate, toolbox, records } = editor;
  const { selection, notify } = editor.workspace;
  const items = blockChoices(records).map(([id, label]): ListItem => ({
    key: id,
    label,
    icon: ICONS.stamp,
    isSelected: annotate.mode.value === BLOCK_MODE && annotate.block.value === id,
    actions: records.has(id) ? [removeAction(toolbox, { id })] : [],
    choose() {
      if (!editor.isShown.value || !editor.isAnnotating) editor.show(drawing.id);
      editor.useMode(BLOCK_MODE);
      annotate.block.value = id;
    },
  }));
  const define: Action = {
    label: 'Block from the selection',
    icon: ICONS.add,
    unavailable: selection.elements.value.length > 0 ? undefined : 'Select some elements in the model first.',
    run() {
      defineBlock(editor, drawing).catch((error: unknown) =>
        notify(`No block was made: ${messageOf(error)}.`),
      );
    },
  };
  return [
    { kind: 'list', label: 'Blocks', isTree: false, items },
    { kind: 'buttons', label: 'Blocks', actions: [define] },
  ];
}

/** Makes a block of the selected elements alone, seen in the drawing's direction. Their middle is its origin. */
async function defineBlock(
  { workspace, projections, annotate }: DrawingEditor,
  { normal, right }: Drawing,
): Promise<void> {
  const sceneState = workspace.scene.committed.value;
  const selected = workspace.selection.elements.value;
  const solids = [...sceneState.revision.withContents(selected)].filter(
    (element) => sceneState.isSolid(element) && sceneState.isVisible(element),
  );
  const box = sceneState.boxAround(solids);
  if (isEmptyBox(box)) throw new InputError('nothing of the selection is to be seen');

  // A cube with this side holds the box from any direction.
  const side = boxDiagonal(box) + 0.1;
  const origin = addScaled(boxCentre(box), normal, side / 2);
  const job = projectionJobFor(
    sceneState,
    { origin, normal, right, width: side, height: side, depth: side },
    solids,
  );
  const { visible, minor } = await projections.project(job, () => undefined, new AbortController().signal);

  const rounded = ([x, y]: Vec2): Vec2 => [Number(x.toFixed(5)), Number(y.toFixed(5))];
  const paths = [...visible, ...minor].map((points) => points.map(rounded));
  const name = sceneState.revision.labelOf(itemAt(selected, 0)).slice(0, LONGEST_NAME);
  const changes = workspace.review.run({ type: 'block', name, paths });
  annotate.block.value = createdId(changes);
}
