import type { Asking, Prompt } from '../interaction/prompt';
import type { Toolbox } from '../interaction/toolbox';
import { LONGEST_NAME, LONGEST_NOTE } from '../review/records';
import { choicesFor, type Panel, type Row } from './description';
import { gizmoRows } from './gizmo-rows';
import { ICONS } from './icons';
import { removal } from './markup-panels';
import { drawRows, issueRows, measureRows } from './markup-rows';
import { proposeRows } from './propose-rows';
import { sectionRows } from './sections-panel';

/** The question that is open, or else the settings and buttons of whichever tool is in use. */
export function toolOptionsPanel(
  toolbox: Toolbox,
  added: Record<'annotate' | 'frame', () => readonly Row[]>,
): Panel {
  const rowsFor: Partial<Record<string, (toolbox: Toolbox) => readonly Row[]>> = {
    select: selectRows,
    move: gizmoRows,
    rotate: gizmoRows,
    scale: gizmoRows,
    resize: gizmoRows,
    propose: proposeRows,
    section: sectionRows,
    measure: measureRows,
    note: noteRows,
    draw: drawRows,
    issue: issueRows,
    ...added,
  };
  const { prompt } = toolbox.workspace;
  return {
    title: 'Tool options',
    icon: ICONS.tools,
    rows: () =>
      prompt.asking.value
        ? [entryFor(prompt, prompt.asking.value)]
        : (rowsFor[toolbox.toolName.value]?.(toolbox) ?? []),
  };
}

function entryFor(prompt: Prompt, { question, text, problem }: Asking): Row {
  const { label, example, picture, longest = LONGEST_NAME } = question;
  return {
    kind: 'entry',
    keys: question.keys === 'text' ? 'line' : question.keys,
    label,
    example,
    picture,
    longest,
    problem,
    value: text,
    write: (typed) => prompt.write(typed),
    submit: { label: 'Apply', icon: ICONS.confirm, run: () => prompt.submit() },
    cancel: { label: 'Cancel', icon: ICONS.close, run: () => prompt.cancel() },
  };
}

function selectRows(toolbox: Toolbox): Row[] {
  const { select } = toolbox.tools;
  if (select.markup)
    return [
      {
        kind: 'buttons',
        label: 'Markup',
        actions: [
          removal(toolbox, select.markup),
          { label: 'Done', icon: ICONS.confirm, run: () => select.escape() },
        ],
      },
    ];
  if (toolbox.workspace.company.isSimple.value) return [];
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
