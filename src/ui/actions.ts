import { amountOf, formatAmount } from '../interaction/manipulation/drag';
import type { Toolbox } from '../interaction/toolbox';
import { keyOf } from '../review/element-keys';
import { ICONS } from './icons';
import { type Action, toggleFor } from './panel';

export const removeAction = ({ workspace }: Toolbox, { id }: { readonly id: string }): Action => ({
  label: 'Remove',
  icon: ICONS.remove,
  run: () => workspace.commands.run({ type: 'remove', id }),
});

/** A way into a tool from another panel. */
export const toolAction = (toolbox: Toolbox, name: string, label: string): Action => ({
  label,
  icon: ICONS.add,
  run: () => toolbox.use(name),
});

export function historyActions(toolbox: Toolbox): Action[] {
  const { review } = toolbox.workspace;
  return [
    {
      label: 'Undo',
      icon: ICONS.undo,
      shortcut: 'Ctrl+Z',
      unavailable: review.document.canUndo.value ? undefined : 'There is nothing to undo.',
      run: () => toolbox.undo(),
    },
    {
      label: 'Redo',
      icon: ICONS.redo,
      shortcut: 'Ctrl+Shift+Z',
      unavailable: review.document.canRedo.value ? undefined : 'There is nothing to redo.',
      run: () => toolbox.redo(),
    },
  ];
}

export function visibilityActions({ workspace }: Toolbox): Action[] {
  const { selection } = workspace;
  const ids = selection.elements.value.map(keyOf);
  const unavailable = ids.length > 0 ? undefined : 'Select something first.';
  const hide = () => {
    if (workspace.commands.run({ type: 'hide', ids })) selection.change([], 'edit');
  };
  return [
    { label: 'Hide', icon: ICONS.hide, shortcut: 'H', unavailable, run: hide },
    {
      label: 'Isolate',
      icon: ICONS.isolate,
      shortcut: 'I',
      unavailable,
      run: () => workspace.commands.run({ type: 'isolate', ids }),
    },
    {
      label: 'Show all',
      icon: ICONS.show,
      shortcut: 'Shift+H',
      unavailable: workspace.scene.committed.value.hidesAnything ? undefined : 'Nothing is hidden.',
      run: () => workspace.commands.run({ type: 'show-all' }),
    },
  ];
}

/** These have keys that work in every tool, since any handle can be dragged with them. */
export function dragActions({ dragger, workspace }: Toolbox): Action[] {
  const { settings } = dragger;
  const last = dragger.amendable.value;
  const amount = last && amountOf(last);
  return [
    {
      label: amount ? `Change ${formatAmount(amount, workspace.settings.units.value)}` : 'Exact value',
      icon: ICONS.exact,
      unavailable: amount ? undefined : 'Drag a handle first, or click one to type how far it goes.',
      run: () => dragger.askForValue(),
    },
    toggleFor(settings.isPrecise, { label: 'Precision', icon: ICONS.precise, shortcut: 'Z' }),
    toggleFor(settings.usesSteps, { label: 'Steps', icon: ICONS.steps, shortcut: 'S' }),
  ];
}

export function deleteAction(toolbox: Toolbox): Action {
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
