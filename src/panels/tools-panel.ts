import type { Toolbox, ToolName } from '../interaction/toolbox';
import { keyOf } from '../review/element-keys';
import { mayEdit } from '../review/roles';
import type { Action, Panel, Row } from './description';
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

const SIMPLE_TOOLS: Partial<Record<ToolName, string>> = {
  select: 'Point',
  stand: 'Go there',
  note: 'Comment',
};
const FOR_VIEWERS: readonly ToolName[] = ['select', 'section', 'stand'];
const FOR_COMMENTERS: readonly ToolName[] = ['measure', 'note', 'draw', 'issue'];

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
    rows(): Row[] {
      const { company, review } = toolbox.workspace;
      const isSimple = company.isSimple.value;
      const role = review.document.seat.value?.role;
      const other = {
        label: isSimple ? 'All tools' : 'Simple',
        icon: ICONS.tools,
        run: () => (toolbox.use('select'), void (company.isSimple.value = !isSimple)),
      };
      return [
        {
          kind: 'buttons',
          label: 'Tool',
          actions: [...toolActions(toolbox), ...(isSimple ? [] : pluginActions(toolbox))],
        },
        { kind: 'buttons', label: 'History', actions: historyActions(toolbox) },
        ...(isSimple
          ? []
          : [{ kind: 'buttons', label: 'Visibility', actions: visibilityActions(toolbox) } as const]),
        ...(isSimple || (role && role !== 'host')
          ? [{ kind: 'buttons', label: 'Interface', actions: [other] } as const]
          : []),
      ];
    },
  };
}

function toolActions(toolbox: Toolbox): Action[] {
  const { company, review } = toolbox.workspace;
  const isSimple = company.isSimple.value;
  const role = review.document.seat.value?.role ?? 'host';
  const isOpen = (name: ToolName) =>
    mayEdit(role) || FOR_VIEWERS.includes(name) || (role === 'commenter' && FOR_COMMENTERS.includes(name));
  return (Object.keys(isSimple ? SIMPLE_TOOLS : TOOLS) as ToolName[]).map((name) => ({
    label: (isSimple && SIMPLE_TOOLS[name]) || TOOLS[name][0],
    shortcut: TOOLS[name][1],
    icon: ICONS[name],
    isOn: toolbox.toolName.value === name,
    unavailable: isOpen(name) ? undefined : `A ${role} cannot use this. Ask the host for another role.`,
    run: () => toolbox.use(name),
  }));
}

const pluginActions = (toolbox: Toolbox): Action[] =>
  toolbox.offered.value.map(({ name, label }) => ({
    label,
    icon: ICONS.plugin,
    isOn: toolbox.toolName.value === name,
    run: () => toolbox.use(name),
  }));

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
    if (workspace.run({ type: 'hide', ids })) selection.change([], 'edit');
  };
  return [
    { label: 'Hide', icon: ICONS.hide, shortcut: 'H', unavailable, run: hide },
    {
      label: 'Isolate',
      icon: ICONS.isolate,
      shortcut: 'I',
      unavailable,
      run: () => workspace.run({ type: 'isolate', ids }),
    },
    {
      label: 'Show all',
      icon: ICONS.show,
      shortcut: 'Shift+H',
      unavailable: workspace.committed.value.hidesAnything ? undefined : 'Nothing is hidden.',
      run: () => workspace.run({ type: 'show-all' }),
    },
  ];
}
