import { times } from '../../../geometry/math/rect';
import { type Records, recordsOfType } from '../../../review/records';
import { removeAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import type { ListItem, Panel, Row } from '../../../ui/panel';
import { rowsFor } from '../../../ui/record-rows';
import { type Drawing, drawingOf, sizeOnPaper, type Viewport } from '../../drawings';
import { BOARD, type DrawingEditor, statusRows } from '../../drawings/ui/editor';
import { freePlace, sizeOfSheet, smallestPaperFor } from '../layout';
import { PAPERS, type Sheet, viewportsOn } from '../record';
import type { SheetExports } from './export-actions';

function nextNumber(records: Records): string {
  const taken = recordsOfType(records, 'sheet').map(({ number }) => number);
  let number = 101;
  while (taken.includes(`A-${number}`)) number++;
  return `A-${number}`;
}

/** On the current sheet if it has room, and otherwise on a new one. A whole drawing gets a viewport for it. */
export function placeOnSheet(desk: DrawingEditor, subject: Drawing | Viewport): void {
  const { review } = desk.toolbox.workspace;
  const records = review.records.value;
  const size = sizeOnPaper(subject);
  const placeOn = (sheet: Sheet) =>
    freePlace(
      sizeOfSheet(sheet),
      viewportsOn(records, sheet).filter(({ id }) => id !== subject.id),
      size,
    );
  const place = () => {
    let sheet = desk.sheet.value;
    if (!sheet || !placeOn(sheet))
      [sheet] = review
        .run({
          type: 'sheet',
          number: nextNumber(records),
          label: subject.name,
          paper: smallestPaperFor(size),
        })
        .values() as Iterable<Sheet>;
    const { id, name, width, height, scale } = subject;
    const fields =
      subject.type === 'viewport'
        ? { id }
        : { drawing: id, centre: subject.origin, name, width, height, scale };
    const [placed] = review
      .run({
        type: 'viewport',
        ...fields,
        sheet: sheet!.id,
        at: placeOn(sheet!) ?? times(sizeOfSheet(sheet!), 0.5),
      })
      .keys();
    desk.show(BOARD);
    desk.chosenSheet.value = sheet!.id;
    desk.chosen.value = placed;
  };
  desk.toolbox.workspace.commands.attempt(() => review.together(place));
}

export function sheetsPanel(desk: DrawingEditor, exports: SheetExports): Panel {
  const { toolbox } = desk;
  const { workspace } = toolbox;
  const open = (id: string | undefined) => (desk.show(BOARD), void (desk.chosenSheet.value = id));

  function detailRows(sheet: Sheet, records: Records): Row[] {
    const field = rowsFor(workspace, sheet);
    const viewports = recordsOfType(records, 'viewport');
    const placed = viewportsOn(records, sheet).map((viewport): ListItem => ({
      key: viewport.id,
      label: viewport.name,
      detail: `1:${viewport.scale}`,
      icon: ICONS.viewport,
      isSelected: desk.chosen.value === viewport.id,
      actions: [
        {
          label: 'Take off the sheet',
          icon: ICONS.close,
          run: () => workspace.commands.run({ type: 'viewport', id: viewport.id, sheet: '' }),
        },
      ],
      choose: () => (open(sheet.id), (desk.chosen.value = viewport.id)),
    }));
    const waiting = [
      ...viewports.filter((viewport) => !viewport.sheet),
      ...recordsOfType(records, 'drawing').filter(
        ({ id }) => !viewports.some(({ drawing }) => drawing === id),
      ),
    ];
    const offered = waiting.map((each): ListItem => ({
      key: each.id,
      label: each.name,
      detail: `1:${each.scale}`,
      icon: ICONS.add,
      actions: [],
      choose: () => placeOnSheet(desk, each),
    }));
    return [
      { kind: 'heading', text: sheet.number },
      ...statusRows(
        desk,
        desk.subject.value === BOARD
          ? [
              ...new Set(
                viewportsOn(records, sheet).flatMap((viewport) => drawingOf(records, viewport) ?? []),
              ),
            ]
          : [],
      ),
      field.text('Number', 'number'),
      field.text('Label', 'label'),
      field.menu(
        'Paper',
        'paper',
        Object.keys(PAPERS).map((paper) => [paper, paper]),
      ),
      field.menu(
        'Lies',
        'isPortrait',
        [
          [false, 'Landscape'],
          [true, 'Portrait'],
        ],
        false,
      ),
      { kind: 'buttons', label: 'Export the sheet', actions: exports.ofSheet(sheet) },
      { kind: 'heading', text: 'Viewports' },
      { kind: 'list', label: 'On the sheet', isTree: false, items: [...placed, ...offered] },
    ];
  }

  return {
    title: 'Sheets',
    icon: ICONS.sheets,
    rows(): Row[] {
      const records = workspace.review.records.value;
      const current = desk.sheet.value;
      const items = recordsOfType(records, 'sheet').map((sheet): ListItem => ({
        key: sheet.id,
        label: `${sheet.number} ${sheet.label}`,
        detail: sheet.paper,
        icon: ICONS.sheets,
        isSelected: sheet === current && desk.subject.value === BOARD,
        actions: [removeAction(toolbox, sheet)],
        choose: () => open(sheet.id),
      }));
      const add = {
        label: 'New sheet',
        icon: ICONS.add,
        run() {
          const made = workspace.commands.run({
            type: 'sheet',
            number: nextNumber(records),
            label: '',
            paper: current?.paper ?? 'A3',
          });
          if (made) open([...made.keys()][0]);
        },
      };
      return [
        current
          ? { kind: 'list', label: 'Sheets', isTree: false, items }
          : {
              kind: 'text',
              text: 'There are no sheets yet. Add one, or put a drawing on one from Drawings.',
            },
        { kind: 'buttons', label: 'Sheets', actions: [add, ...(current ? [exports.ofAllSheets()] : [])] },
        ...(current ? detailRows(current, records) : []),
      ];
    },
  };
}
