import type { Vec2 } from '../../../geometry/math/vector';
import { scale2 } from '../../../geometry/math/vector2';
import { type Records, recordsOfType } from '../../../review/records';
import { createdId, type Drawing, sizeOnPaper, type Viewport } from '../../drawings';
import { ALL_SHEETS, type DrawingEditor } from '../../drawings/ui/editor';
import { findFreePlace, sizeOfSheet, smallestPaperFor } from '../layout';
import { viewportsOn } from '../record';

export function nextSheetNumber(records: Records): string {
  const taken = recordsOfType(records, 'sheet').map(({ number }) => number);
  let number = 101;
  while (taken.includes(`A-${number}`)) number++;
  return `A-${number}`;
}

/** A whole drawing gets a new viewport that shows all of it. */
function viewportFieldsFor(subject: Drawing | Viewport) {
  if (subject.type === 'viewport') return { id: subject.id };
  const { id, origin, name, width, height, scale } = subject;
  return { drawing: id, centre: origin, name, width, height, scale };
}

/** Puts a drawing or a viewport on the current sheet if that has free space, and otherwise on a new one. */
export function placeOnSheet(editor: DrawingEditor, subject: Drawing | Viewport): void {
  const { review, commands } = editor.workspace;
  const records = review.records.value;
  const size = sizeOnPaper(subject);

  function placeOnCurrentSheet(): { sheet: string; at: Vec2 } | undefined {
    const sheet = editor.currentSheet.value;
    if (!sheet) return undefined;
    const others = viewportsOn(records, sheet).filter(({ id }) => id !== subject.id);
    const at = findFreePlace(sizeOfSheet(sheet), others, size);
    return at && { sheet: sheet.id, at };
  }

  /** What is too large for any paper goes in the middle of the largest. */
  function placeOnNewSheet(): { sheet: string; at: Vec2 } {
    const paper = smallestPaperFor(size);
    const changes = review.run({
      type: 'sheet',
      number: nextSheetNumber(records),
      label: subject.name,
      paper,
    });
    const paperSize = sizeOfSheet({ paper });
    return { sheet: createdId(changes), at: findFreePlace(paperSize, [], size) ?? scale2(paperSize, 0.5) };
  }

  function placeAndShow(): void {
    const { sheet, at } = placeOnCurrentSheet() ?? placeOnNewSheet();
    const changes = review.run({ type: 'viewport', ...viewportFieldsFor(subject), sheet, at });
    editor.show(ALL_SHEETS);
    editor.chosenSheetId.value = sheet;
    editor.chosenId.value = createdId(changes);
  }

  commands.attempt(() => review.transaction(placeAndShow));
}
