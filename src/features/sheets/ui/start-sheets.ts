import type { FeatureContext } from '../../../registry/feature-context';
import type { Panel } from '../../../ui/panel';
import type { EditorUi } from '../../drawings/ui/editor';
import { boardOf, pageOfSheet } from '../layout';
import { SheetExports } from './export-actions';
import { placeOnSheet, sheetsPanel } from './panel';

/** Lets the drawing editor show sheets, and gives the Sheets panel. */
export function startSheets(context: FeatureContext, drawings: EditorUi): Panel {
  const { editor } = drawings;
  const exports = new SheetExports(context, drawings);
  editor.sheets.value = {
    board: boardOf,
    page: pageOfSheet,
    place: (subject) => placeOnSheet(editor, subject),
    exportAll: () => exports.ofAllSheets(),
  };
  return sheetsPanel(editor, exports);
}
