import { WORLD_AXES } from '../../../geometry/math/axes';
import { boxCentre, isEmptyBox } from '../../../geometry/math/box';
import { scale, tidy, ZERO } from '../../../geometry/math/vector';
import { boxWithin } from '../../../interaction/manipulation/oriented-box';
import type { Toolbox } from '../../../interaction/toolbox';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { parseLength } from '../../../model/text/parse-quantity';
import { canCopyOrDelete, canMove, lockedIn } from '../../../review/edits/editability';
import { keyOf } from '../../../review/element-keys';
import { deleteAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import { type Action, choicesFor, type Panel, type Row } from '../../../ui/panel';
import { askForName, askForNewProperty } from '../../elements/ui';
import { dropDistance } from './drop';
import type { Gizmo } from './gizmo';

/** A copy appears this far from its original, in metres. */
const COPY_GAP = 0.1;

/** What can be done to the selection without dragging, and where the gizmo shows. */
export function editPanel(toolbox: Toolbox, gizmo: Gizmo): Panel {
  const { workspace } = toolbox;
  return {
    title: 'Edit',
    icon: ICONS.edit,
    rows(): Row[] {
      const selected = workspace.selection.elements.value;
      const revision = workspace.scene.revision.value;
      /** An action on those of the selected that it suits. */
      const on = (
        suits: (element: Element) => boolean,
        look: Omit<Action, 'run'>,
        run: (elements: Element[]) => void,
      ) => ({
        ...look,
        unavailable: selected.some(suits)
          ? undefined
          : selected.length > 0
            ? 'That is no built element.'
            : 'Select something first.',
        run: () => run(selected.filter(suits)),
      });
      const [isWhole, isMovable] = [canCopyOrDelete, canMove].map(
        (can) => (element: Element) => can(revision, element),
      );
      const locked = lockedIn(workspace.review.records.value, revision);
      const lock =
        selected.length > 0 && selected.every((element) => locked.has(element)) ? 'unlock' : 'lock';
      const pin = {
        label: 'Pin the gizmo',
        icon: ICONS.pin,
        isOn: gizmo.pinned.value !== undefined,
        unavailable:
          (gizmo.pinned.value ?? gizmo.elements.value.length > 0)
            ? undefined
            : 'Select a built element first.',
        run: () => gizmo.togglePin(),
      };
      const shown = choicesFor(gizmo.shown, [
        ['selected', 'In its tools'],
        ['always', 'Always'],
        ['never', 'Never'],
      ]);
      const elementActions = [
        on(isWhole!, { label: 'Duplicate', icon: ICONS.duplicate, shortcut: 'Ctrl+D' }, (all) =>
          duplicate(toolbox, all),
        ),
        deleteAction(toolbox),
        on(
          () => true,
          { label: lock === 'lock' ? 'Lock' : 'Unlock', icon: ICONS[lock], shortcut: 'L' },
          (all) => workspace.commands.run({ type: lock, ids: all.map(keyOf) }),
        ),
      ];
      const placeActions = [
        on(isMovable!, { label: 'Move by', icon: ICONS.move }, (all) => askForMove(toolbox, all)),
        on(isMovable!, { label: 'Drop', icon: ICONS.drop, shortcut: 'End' }, (all) => drop(toolbox, all)),
        on(isMovable!, { label: 'Mirror X', icon: ICONS.flip }, (all) => mirror(workspace, gizmo, all, 'x')),
        on(isMovable!, { label: 'Mirror Y', icon: ICONS.mirror }, (all) =>
          mirror(workspace, gizmo, all, 'y'),
        ),
      ];
      const dataActions = [
        on(
          () => true,
          { label: 'Rename', icon: ICONS.edit, shortcut: 'F2' },
          (all) => askForName(workspace, all),
        ),
        on(
          () => true,
          { label: 'Add a property', icon: ICONS.add },
          (all) => askForNewProperty(workspace, all),
        ),
      ];
      return [
        { kind: 'buttons', label: 'Element', actions: elementActions },
        { kind: 'buttons', label: 'Place', actions: placeActions },
        { kind: 'buttons', label: 'Data', actions: dataActions },
        { kind: 'heading', text: 'Gizmo' },
        { kind: 'choice', label: 'Shown', actions: shown },
        { kind: 'buttons', label: 'Gizmo', actions: [pin] },
      ];
    },
  };
}

/** Asks for each axis in turn, so that a move needs no pointer. */
function askForMove(toolbox: Toolbox, elements: readonly Element[], by: readonly number[] = []): void {
  const { workspace } = toolbox;
  if (by.length === 3)
    return void workspace.commands.run({
      type: 'move',
      ids: elements.map(keyOf),
      by: [by[0]!, by[1]!, by[2]!],
    });
  workspace.prompt.ask({
    label: `Move along ${'XYZ'[by.length]}`,
    keys: 'number',
    example: '0',
    answer: (text) =>
      askForMove(toolbox, elements, [...by, parseLength(text.trim() || '0', workspace.settings.units.value)]),
  });
}

/** The copy goes beside the original: a door or window along its wall, and anything else across its shorter side. */
function duplicate(toolbox: Toolbox, elements: readonly Element[]): void {
  const { workspace } = toolbox;
  const sceneState = workspace.scene.committed.value;
  const { revision } = sceneState;
  const own = revision.axesOf(elements.at(-1)!);
  const axes = Math.abs(own.z[2]) > 0.99 ? own : WORLD_AXES;
  const box = boxWithin(sceneState, elements, axes);
  const length = box.max[0] - box.min[0];
  const width = box.max[1] - box.min[1];
  const fillsOpening = elements.every((element) =>
    revision.carriersOf(element).some(({ role }) => role === 'virtual'),
  );
  const [direction, extent] = length >= width === fillsOpening ? [axes.x, length] : [axes.y, width];
  const by = isEmptyBox(box) ? ZERO : tidy(scale(direction, Math.ceil((extent + COPY_GAP) * 20 - 0.01) / 20));
  const [record] =
    workspace.commands.run({ type: 'duplicate', ids: elements.map(keyOf), by })?.values() ?? [];
  if (record?.type !== 'duplicate') return;
  workspace.selection.change(workspace.review.revision.findAll(record.newIds), 'edit');
  if (toolbox.toolName.value === 'select') toolbox.use('move');
}

function mirror(workspace: Workspace, gizmo: Gizmo, elements: readonly Element[], across: 'x' | 'y'): void {
  const sceneState = workspace.scene.committed.value;
  const axes = gizmo.space.value === 'local' ? sceneState.revision.axesOf(elements.at(-1)!) : WORLD_AXES;
  const picked = gizmo.pivot.value === 'point' ? gizmo.target.value?.axes.origin : undefined;
  const about =
    gizmo.pivot.value === 'origins' ? 'origins' : (picked ?? boxCentre(sceneState.boxAround(elements)));
  workspace.commands.run({ type: 'mirror', ids: elements.map(keyOf), about, normal: axes[across] });
}

function drop({ workspace }: Toolbox, elements: readonly Element[]): void {
  const fall = dropDistance(workspace.scene.committed.value, elements);
  if (fall === undefined) workspace.notify('There is nothing under it to land on.');
  else if (fall < 1e-4) workspace.notify('It rests on something already.');
  else
    workspace.commands.run({ type: 'move', ids: elements.map(keyOf), by: [0, 0, -Number(fall.toFixed(4))] });
}
