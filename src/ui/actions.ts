import { dragValueOf, formatDragValue } from '../interaction/manipulation/drag';
import type { Toolbox } from '../interaction/toolbox';
import { keyOf } from '../review/element-keys';
import { ICONS } from './icons';
import { type Action, toggleAction } from './panel';

/** Makes a button that starts a tool from another panel. */
export const toolAction = (toolbox: Pick<Toolbox, 'use'>, name: string, label: string): Action => ({
  label,
  icon: ICONS.add,
  run: () => toolbox.use(name),
});

export function historyActions(toolbox: Pick<Toolbox, 'workspace' | 'undo' | 'redo'>): Action[] {
  const { canUndo, canRedo } = toolbox.workspace.review.document;
  return [
    {
      label: 'Undo',
      icon: ICONS.undo,
      shortcut: 'Ctrl+Z',
      unavailable: canUndo.value ? undefined : 'There is nothing to undo.',
      run: () => toolbox.undo(),
    },
    {
      label: 'Redo',
      icon: ICONS.redo,
      shortcut: 'Ctrl+Shift+Z',
      unavailable: canRedo.value ? undefined : 'There is nothing to redo.',
      run: () => toolbox.redo(),
    },
  ];
}

/** Makes the button that deletes whatever the current tool has chosen, or else the selected elements. */
export function deleteAction(toolbox: Pick<Toolbox, 'workspace' | 'deletion'>): Action {
  const deletion = toolbox.deletion();
  return {
    label: 'Delete',
    icon: ICONS.remove,
    shortcut: 'Delete',
    unavailable: 'obstacle' in deletion ? deletion.obstacle : undefined,
    run() {
      if ('command' in deletion) toolbox.workspace.commands.run(deletion.command);
    },
  };
}

/** Makes a button that removes one record. */
export const removeAction = (
  { workspace }: Pick<Toolbox, 'workspace'>,
  { id }: { readonly id: string },
): Action => ({
  label: 'Remove',
  icon: ICONS.remove,
  run: () => workspace.commands.run({ type: 'remove', id }),
});

export function visibilityActions({ workspace }: Pick<Toolbox, 'workspace'>): Action[] {
  const { selection, commands, scene } = workspace;
  const ids = selection.elements.value.map(keyOf);
  const unavailable = ids.length > 0 ? undefined : 'Select something first.';
  const hide = () => {
    const changes = commands.run({ type: 'hide', ids });
    if (changes) selection.change([], 'edit');
  };
  return [
    { label: 'Hide', icon: ICONS.hide, shortcut: 'H', unavailable, run: hide },
    {
      label: 'Isolate',
      icon: ICONS.isolate,
      shortcut: 'I',
      unavailable,
      run: () => commands.run({ type: 'isolate', ids }),
    },
    {
      label: 'Show all',
      icon: ICONS.show,
      shortcut: 'Shift+H',
      unavailable: scene.committed.value.hidesAnything ? undefined : 'Nothing is hidden.',
      run: () => commands.run({ type: 'show-all' }),
    },
  ];
}

/** These have keys that work in every tool, since any handle can be dragged with them. */
export function dragActions({ dragger, workspace }: Pick<Toolbox, 'dragger' | 'workspace'>): Action[] {
  const { settings } = dragger;
  const last = dragger.lastDrag.value;
  const value = last && dragValueOf(last);
  return [
    {
      label: value ? `Change ${formatDragValue(value, workspace.settings.units.value)}` : 'Exact value',
      icon: ICONS.exact,
      unavailable: value ? undefined : 'Drag a handle first, or click one to type how far it goes.',
      run: () => dragger.askForValue(),
    },
    toggleAction(settings.isPrecise, { label: 'Precision', icon: ICONS.precise, shortcut: 'Z' }),
    toggleAction(settings.usesSteps, { label: 'Steps', icon: ICONS.steps, shortcut: 'S' }),
  ];
}
