import { formatLevel } from '../drawing/format';
import { isLevel } from '../geometry/plane';
import { X_AXIS, Y_AXIS } from '../geometry/vector';
import type { Toolbox } from '../interaction/toolbox';
import { LONGEST_NOTE } from '../review/records';
import type { Panel, Row } from './description';
import { ICONS } from './icons';

const MOVE_STEPS = [0, 0.01, 0.05, 0.1, 0.5];

/** The settings and buttons of whichever tool is in use. */
export function toolOptionsPanel(toolbox: Toolbox): Panel {
  const rowsFor = {
    select: () => [],
    move: moveRows,
    section: sectionRows,
    measure: () => [],
    note: noteRows,
  };
  return { title: 'Tool options', icon: ICONS.tools, rows: () => rowsFor[toolbox.toolName.value](toolbox) };
}

function moveRows({ tools: { move } }: Toolbox): Row[] {
  const actions = MOVE_STEPS.map((step) => ({
    label: step > 0 ? `${step * 1000} mm` : 'Free',
    isOn: move.step.value === step,
    run: () => void (move.step.value = step),
  }));
  return [{ kind: 'choice', label: 'Step', actions }];
}

function sectionRows({ tools: { section: tool }, workspace }: Toolbox): Row[] {
  const { section } = tool;
  const unavailable = section ? undefined : 'There is no section yet.';
  const actions = [
    { label: 'Plan', run: () => tool.cutPlan() },
    { label: 'Across X', run: () => tool.cutAcross(X_AXIS) },
    { label: 'Across Y', run: () => tool.cutAcross(Y_AXIS) },
    { label: 'Flip', icon: ICONS.flip, unavailable, run: () => tool.flip() },
    { label: 'Remove', icon: ICONS.remove, unavailable, run: () => tool.remove() },
  ];
  if (!section || !isLevel(section)) return [{ kind: 'buttons', label: 'Section', actions }];
  const storey = workspace.models[0]?.storeyAt(section.origin[2])?.element.name;
  const value = formatLevel(section.origin[2]) + (storey ? `, ${storey}` : '');
  return [
    { kind: 'buttons', label: 'Section', actions },
    { kind: 'field', name: 'Cut at', value },
  ];
}

function noteRows({ tools: { note } }: Toolbox): Row[] {
  const draft = note.draft.value;
  if (!draft) return [];
  return [
    {
      kind: 'entry',
      label: 'Note text',
      value: draft.text,
      longest: LONGEST_NOTE,
      write: (text) => note.write(text),
      submit: {
        label: 'Pin note',
        icon: ICONS.confirm,
        unavailable: draft.text.trim() ? undefined : 'Write the note first.',
        run: () => note.pin(),
      },
      cancel: { label: 'Cancel', icon: ICONS.close, run: () => note.escape() },
    },
  ];
}
