import type { FeatureContext } from '../../../registry/feature-context';
import type { Panel } from '../../../ui/panel';
import type { EditorUi } from '../../drawings/ui/editor';
import { layOutSheets } from '../layout';
import { pageOfSheet } from '../sheet-page';
import { SheetExports } from './export-actions';
import { sheetsPanel } from './panel';
import { placeOnSheet } from './place-on-sheet';

/** Lets the drawing editor show sheets, and gives the Sheets panel. */
export function startSheets(context: FeatureContext, editorUi: EditorUi): Panel {
  const { editor } = editorUi;
  const exports = new SheetExports(context, editorUi);
  editor.sheetProvider.value = {
    layOut: layOutSheets,
    pageOf: pageOfSheet,
    placeOnSheet: (subject) => placeOnSheet(editor, subject),
    exportAllButton: () => exports.allSheetsButton(),
  };
  return sheetsPanel(editor, exports);
}
