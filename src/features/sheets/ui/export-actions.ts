import { DRAWING_FORMATS, type DrawingFormat, writePages } from '../../../formats/write-pages';
import type { Exported } from '../../../registry/exporter';
import type { FeatureContext } from '../../../registry/feature-context';
import { recordsOfType } from '../../../review/records';
import type { Action } from '../../../ui/panel';
import { drawingOf } from '../../drawings';
import type { EditorUi } from '../../drawings/ui/editor';
import { pageOfSheet } from '../layout';
import { type Sheet, viewportsOn } from '../record';

/** The buttons that save sheets. Each brings the drawings on them up to date first. */
export class SheetExports {
  constructor(
    private readonly context: FeatureContext,
    private readonly drawings: EditorUi,
  ) {}

  ofSheet(sheet: Sheet): Action[] {
    return DRAWING_FORMATS.map((format) =>
      this.button({ label: format.toUpperCase() }, sheet.number, format, [sheet]),
    );
  }

  ofAllSheets(): Action {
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
    return this.context.exporter.button(look, this.drawings.exports.nameFor(name, format), () =>
      this.write(format, sheets),
    );
  }

  private async write(format: DrawingFormat, sheets: readonly Sheet[]): Promise<Exported> {
    const { projections, sources: current } = this.drawings.editor;
    const sources = { ...current.value, withLayersOff: format === 'dxf' };
    const drawings = sheets
      .flatMap((sheet) => viewportsOn(sources.records, sheet))
      .flatMap((viewport) => drawingOf(sources.records, viewport) ?? []);
    await Promise.all(drawings.map((drawing) => projections.update(drawing)));
    const pages = sheets.map((sheet) => pageOfSheet(sheet, (drawing) => projections.of(drawing), sources));
    const [title = ''] = sheets.map(({ number, label }) => `${number} ${label}`);
    return { bytes: await writePages(format, pages, title, () => this.context.platform.loadFonts()) };
  }
}
