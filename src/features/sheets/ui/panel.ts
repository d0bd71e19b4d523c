import { recordsOfType } from '../../../review/records';
import { removeAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import type { Action, ListItem, Panel, Row } from '../../../ui/panel';
import { recordFieldRows } from '../../../ui/record-rows';
import { createdId, drawingsIn } from '../../drawings';
import { ALL_SHEETS, type DrawingEditor, statusRows } from '../../drawings/ui/editor';
import { PAPERS, type Sheet, viewportsOn } from '../record';
import type { SheetExports } from './export-actions';
import { nextSheetNumber, placeOnSheet } from './place-on-sheet';

export function sheetsPanel(editor: DrawingEditor, exports: SheetExports): Panel {
  function rows(): Row[] {
    const current = editor.currentSheet.value;
    const newSheet: Action = { label: 'New sheet', icon: ICONS.add, run: () => addSheet(editor) };
    if (!current) {
      return [
        { kind: 'text', text: 'There are no sheets yet. Add one, or put a drawing on one from Drawings.' },
        { kind: 'buttons', label: 'Sheets', actions: [newSheet] },
      ];
    }
    return [
      { kind: 'list', label: 'Sheets', isTree: false, items: sheetItems(editor) },
      { kind: 'buttons', label: 'Sheets', actions: [newSheet, exports.allSheetsButton()] },
      ...sheetRows(editor, current, exports),
    ];
  }
  return { title: 'Sheets', icon: ICONS.sheets, rows };
}

function showSheet(editor: DrawingEditor, id: string): void {
  editor.show(ALL_SHEETS);
  editor.chosenSheetId.value = id;
}

function addSheet(editor: DrawingEditor): void {
  const changes = editor.workspace.commands.run({
    type: 'sheet',
    number: nextSheetNumber(editor.records),
    label: '',
    paper: editor.currentSheet.value?.paper ?? 'A3',
  });
  if (changes) showSheet(editor, createdId(changes));
}

function sheetItems(editor: DrawingEditor): ListItem[] {
  return recordsOfType(editor.records, 'sheet').map((sheet) => ({
    key: sheet.id,
    label: `${sheet.number} ${sheet.label}`,
    detail: sheet.paper,
    icon: ICONS.sheets,
    isSelected: sheet === editor.currentSheet.value && editor.subject.value === ALL_SHEETS,
    actions: [removeAction(editor.toolbox, sheet)],
    choose: () => showSheet(editor, sheet.id),
  }));
}

function sheetRows(editor: DrawingEditor, sheet: Sheet, exports: SheetExports): Row[] {
  const { records } = editor;
  const field = recordFieldRows(editor.workspace, sheet);
  const areSheetsOpen = editor.subject.value === ALL_SHEETS;
  const drawings = areSheetsOpen ? drawingsIn(records, viewportsOn(records, sheet)) : [];
  const papers = Object.keys(PAPERS).map((paper) => [paper, paper] as const);
  const orientations = [
    [false, 'Landscape'],
    [true, 'Portrait'],
  ] as const;
  const items = [...placedItems(editor, sheet), ...unplacedItems(editor)];
  return [
    { kind: 'heading', text: sheet.number },
    ...statusRows(editor, drawings),
    field.text('Number', 'number'),
    field.text('Label', 'label'),
    field.menu('Paper', 'paper', papers),
    field.menu('Lies', 'isPortrait', orientations, false),
    { kind: 'buttons', label: 'Export the sheet', actions: exports.buttonsFor(sheet) },
    { kind: 'heading', text: 'Viewports' },
    { kind: 'list', label: 'On the sheet', isTree: false, items },
  ];
}

function placedItems(editor: DrawingEditor, sheet: Sheet): ListItem[] {
  return viewportsOn(editor.records, sheet).map(({ id, name, scale }) => ({
    key: id,
    label: name,
    detail: `1:${scale}`,
    icon: ICONS.viewport,
    isSelected: editor.chosenId.value === id,
    actions: [
      {
        label: 'Take off the sheet',
        icon: ICONS.close,
        run: () => editor.workspace.commands.run({ type: 'viewport', id, sheet: '' }),
      },
    ],
    choose() {
      showSheet(editor, sheet.id);
      editor.chosenId.value = id;
    },
  }));
}

/** Offers the viewports that are on no sheet, and the drawings that have no viewport. */
function unplacedItems(editor: DrawingEditor): ListItem[] {
  const viewports = recordsOfType(editor.records, 'viewport');
  const unplacedViewports = viewports.filter(({ sheet }) => !sheet);
  const unplacedDrawings = recordsOfType(editor.records, 'drawing').filter(
    ({ id }) => !viewports.some(({ drawing }) => drawing === id),
  );
  return [...unplacedViewports, ...unplacedDrawings].map((subject) => ({
    key: subject.id,
    label: subject.name,
    detail: `1:${subject.scale}`,
    icon: ICONS.add,
    actions: [],
    choose: () => placeOnSheet(editor, subject),
  }));
}
