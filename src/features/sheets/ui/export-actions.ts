import { DRAWING_FORMATS, type DrawingFormat, writePages } from '../../../formats/write-pages';
import type { ExportedFile } from '../../../registry/exporter';
import type { FeatureContext } from '../../../registry/feature-context';
import { recordsOfType } from '../../../review/records';
import type { Action } from '../../../ui/panel';
import { drawingsIn } from '../../drawings';
import type { EditorUi } from '../../drawings/ui/editor';
import { type Sheet, viewportsOn } from '../record';
import { pageOfSheet } from '../sheet-page';

/** The buttons that save sheets. Each brings the drawings on them up to date first. */
export class SheetExports {
  constructor(
    private readonly context: Pick<FeatureContext, 'workspace' | 'exporter' | 'platform'>,
    private readonly editorUi: Pick<EditorUi, 'editor' | 'exports'>,
  ) {}

  buttonsFor(sheet: Sheet): Action[] {
    return DRAWING_FORMATS.map((format) =>
      this.button({ label: format.toUpperCase() }, sheet.number, format, [sheet]),
    );
  }

  allSheetsButton(): Action {
    const sheets = recordsOfType(this.context.workspace.review.records.value, 'sheet');
    const unavailable = sheets.length > 0 ? undefined : 'There are no sheets.';
    return this.button({ label: 'All sheets as PDF', unavailable }, 'sheets', 'pdf', sheets);
  }

  private button(
    look: Omit<Action, 'run'>,
    name: string,
    format: DrawingFormat,
    sheets: readonly Sheet[],
  ): Action {
    const fileName = this.editorUi.exports.fileNameFor(name, format);
    return this.context.exporter.button(look, fileName, () => this.write(format, sheets));
  }

  private async write(format: DrawingFormat, sheets: readonly Sheet[]): Promise<ExportedFile> {
    const { editor } = this.editorUi;
    const { projections } = editor;
    const inputs = { ...editor.inputs.value, withLayersOff: format === 'dxf' };
    const viewports = sheets.flatMap((sheet) => viewportsOn(inputs.records, sheet));
    await Promise.all(drawingsIn(inputs.records, viewports).map((drawing) => projections.update(drawing)));
    const pages = sheets.map((sheet) => pageOfSheet(sheet, (drawing) => projections.of(drawing), inputs));
    const [first] = sheets;
    const title = first ? `${first.number} ${first.label}` : '';
    const bytes = await writePages(format, pages, title, () => this.context.platform.loadFonts());
    return { bytes };
  }
}
