import type { Desk } from '../drawing/desk';
import { markupsOn } from '../drawing/drawing-items';
import { counted } from '../drawing/format';
import { framingOfCut } from '../drawing/frames';
import { drawingOf, pageOfSheet, viewportsOn } from '../drawing/sheets';
import {
  DRAWING_FORMATS,
  writeDrawing,
  writePages,
  type DrawingExport,
  type DrawingFormat,
} from '../exchange/drawing-files';
import { exportName } from '../exchange/file-names';
import { isLevel } from '../geometry/plane';
import type { Drawing, Sheet, Viewport } from '../review/drafting';
import { recordsOfType } from '../review/records';
import type { PanelContext } from './context';
import type { Action } from './description';
import type { Exported, Exporter } from './exporter';
import { ICONS } from './icons';

/** The buttons that save drawings and sheets. Each brings what it saves up to date first. */
export class DrawingExports {
  constructor(
    private readonly context: PanelContext,
    private readonly desk: Desk,
    private readonly exporter: Exporter,
  ) {}

  ofDrawing(drawing: Drawing, viewport?: Viewport): Action[] {
    const { mapAxes } = this.desk.sources.value.models[0]!.whereabouts;
    const { name } = viewport ?? drawing;
    const button = (label: string, format: DrawingFormat, more?: Partial<DrawingExport>) =>
      this.exporter.button({ label }, this.nameFor(name, format), () =>
        this.write(format, drawing, { viewport, ...more }),
      );
    const onMap = mapAxes && isLevel(drawing) ? [button('DXF on the map', 'dxf', { mapAxes })] : [];
    return [...DRAWING_FORMATS.map((format) => button(format.toUpperCase(), format)), ...onMap];
  }

  /** Of the section plane, without making a drawing of it. */
  ofCut(): Action {
    const { workspace } = this.desk.toolbox;
    const { section } = this.desk.toolbox.tools.section;
    const look = {
      label: 'Export DXF',
      icon: ICONS.export,
      unavailable: section ? undefined : 'Place a section first.',
    };
    return this.exporter.button(
      look,
      this.nameFor(section && isLevel(section) ? 'plan' : 'section', 'dxf'),
      async () => {
        const drawing: Drawing = {
          type: 'drawing',
          id: '',
          created: 0,
          name: 'the cut',
          ...framingOfCut(workspace.committed.value, section!),
        };
        const left = workspace.markups.value.length - markupsOn(drawing, this.desk.sources.value).length;
        return {
          ...(await this.write('dxf', drawing)),
          remark:
            left > 0
              ? `${counted(left, 'markup lies', 'markups lie')} away from this cut and stayed out.`
              : '',
        };
      },
    );
  }

  ofSheet(sheet: Sheet): Action[] {
    return DRAWING_FORMATS.map((format) =>
      this.exporter.button({ label: format.toUpperCase() }, this.nameFor(sheet.number, format), () =>
        this.writeSheets(format, [sheet]),
      ),
    );
  }

  ofAllSheets(): Action {
    const sheets = recordsOfType(this.desk.sources.value.records, 'sheet');
    const look = {
      label: 'All sheets as PDF',
      unavailable: sheets.length > 0 ? undefined : 'There are no sheets.',
    };
    return this.exporter.button(look, this.nameFor('sheets', 'pdf'), () => this.writeSheets('pdf', sheets));
  }

  private nameFor(what: string, format: DrawingFormat): string {
    return exportName(
      this.desk.sources.value.models[0]?.fileName ?? '',
      what.replace(/[<>:"/\\|?*\p{Cc}]/gu, '_').slice(0, 80),
      format,
    );
  }

  private async write(
    format: DrawingFormat,
    drawing: Drawing,
    more?: Partial<DrawingExport>,
  ): Promise<Exported> {
    const survey = await this.desk.surveys.update(drawing);
    return {
      bytes: await writeDrawing(format, { drawing, survey, ...more }, this.desk.sources.value, () =>
        this.context.lettering(),
      ),
    };
  }

  private async writeSheets(format: DrawingFormat, sheets: readonly Sheet[]): Promise<Exported> {
    const { surveys } = this.desk;
    const sources = { ...this.desk.sources.value, withLayersOff: format === 'dxf' };
    const drawings = sheets
      .flatMap((sheet) => viewportsOn(sources.records, sheet))
      .flatMap((viewport) => drawingOf(sources.records, viewport) ?? []);
    await Promise.all(drawings.map((drawing) => surveys.update(drawing)));
    const pages = sheets.map((sheet) => pageOfSheet(sheet, (drawing) => surveys.of(drawing), sources));
    return {
      bytes: await writePages(format, pages, `${sheets[0]!.number} ${sheets[0]!.label}`, () =>
        this.context.lettering(),
      ),
    };
  }
}
