import type { Toolbox, ToolName } from '../interaction/toolbox';
import { keyOf } from '../review/element-keys';
import type { Action, Panel } from './description';
import { ICONS } from './icons';

const TOOLS: Record<ToolName, [label: string, shortcut: string]> = {
  select: ['Select', 'Q'],
  move: ['Move', 'W'],
  rotate: ['Rotate', 'E'],
  scale: ['Scale', 'R'],
  resize: ['Resize', 'T'],
  propose: ['Propose', 'P'],
  section: ['Section', 'X'],
  measure: ['Measure', 'M'],
  note: ['Note', 'N'],
  draw: ['Draw', 'K'],
  issue: ['Issue', 'U'],
  stand: ['Stand', 'J'],
};

/** A way into a tool from another panel. */
export const toolAction = (toolbox: Toolbox, name: ToolName, label: string): Action => ({
  label,
  icon: ICONS.add,
  run: () => toolbox.use(name),
});

export function toolsPanel(toolbox: Toolbox): Panel {
  return {
    title: 'Tools',
    icon: ICONS.tools,
    rows: () => [
      { kind: 'buttons', label: 'Tool', actions: toolActions(toolbox) },
      { kind: 'buttons', label: 'History', actions: historyActions(toolbox) },
      { kind: 'buttons', label: 'Visibility', actions: visibilityActions(toolbox) },
    ],
  };
}

function toolActions(toolbox: Toolbox): Action[] {
  return (Object.keys(TOOLS) as ToolName[]).map((name) => ({
    label: TOOLS[name][0],
    shortcut: TOOLS[name][1],
    icon: ICONS[name],
    isOn: toolbox.toolName.value === name,
    run: () => toolbox.use(name),
  }));
}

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
  const { review, selection } = workspace;
  const ids = selection.elements.value.map(keyOf);
  const unavailable = ids.length > 0 ? undefined : 'Select something first.';
  const hide = () => {
    review.run({ type: 'hide', ids });
    selection.change([], 'edit');
  };
  return [
    { label: 'Hide', icon: ICONS.hide, shortcut: 'H', unavailable, run: hide },
    {
      label: 'Isolate',
      icon: ICONS.isolate,
      shortcut: 'I',
      unavailable,
      run: () => review.run({ type: 'isolate', ids }),
    },
    {
      label: 'Show all',
      icon: ICONS.show,
      shortcut: 'Shift+H',
      unavailable: workspace.committed.value.hidesAnything ? undefined : 'Nothing is hidden.',
      run: () => review.run({ type: 'show-all' }),
    },
  ];
}
