import { formatLevel } from '../drawing/format';
import { isLevel } from '../geometry/plane';
import { X_AXIS, Y_AXIS } from '../geometry/vector';
import type { Asking, Prompt } from '../interaction/prompt';
import type { Toolbox } from '../interaction/toolbox';
import { LONGEST_NAME, LONGEST_NOTE } from '../review/records';
import { choicesFor, type Panel, type Row } from './description';
import { gizmoRows } from './gizmo-rows';
import { ICONS } from './icons';
import { proposeRows } from './propose-rows';

/** The question that is open, or else the settings and buttons of whichever tool is in use. */
export function toolOptionsPanel(toolbox: Toolbox): Panel {
  const rowsFor = {
    select: selectRows,
    move: gizmoRows,
    rotate: gizmoRows,
    scale: gizmoRows,
    resize: gizmoRows,
    propose: proposeRows,
    section: sectionRows,
    measure: () => [],
    note: noteRows,
  };
  const { prompt } = toolbox.workspace;
  return {
    title: 'Tool options',
    icon: ICONS.tools,
    rows: () =>
      prompt.asking.value
        ? [entryFor(prompt, prompt.asking.value)]
        : rowsFor[toolbox.toolName.value](toolbox),
  };
}

function entryFor(prompt: Prompt, { question, text, problem }: Asking): Row {
  const { label, example, longest = LONGEST_NAME } = question;
  return {
    kind: 'entry',
    keys: question.keys === 'number' ? 'number' : 'line',
    ...{ label, example, longest, problem, value: text },
    write: (typed) => prompt.write(typed),
    submit: { label: 'Apply', icon: ICONS.confirm, run: () => prompt.submit() },
    cancel: { label: 'Cancel', icon: ICONS.close, run: () => prompt.cancel() },
  };
}

function selectRows({ tools: { select } }: Toolbox): Row[] {
  const methods = choicesFor(select.method, [
    ['pick', 'Picking'],
    ['rectangle', 'Rectangle'],
    ['sweep', 'Sweep'],
  ]);
  const combinations = choicesFor(select.combination, [
    ['replace', 'Replace'],
    ['add', 'Add'],
    ['toggle', 'Toggle'],
    ['remove', 'Subtract'],
  ]);
  return [
    { kind: 'choice', label: 'By', actions: methods },
    { kind: 'menu', label: 'Mode', actions: combinations },
  ];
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
      keys: 'lines',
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
