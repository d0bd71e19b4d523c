import { exportName } from '../../../../formats/file-names';
import { DRAWING_FORMATS, type DrawingFormat } from '../../../../formats/write-pages';
import { isLevel } from '../../../../geometry/math/plane';
import { counted } from '../../../../model/text/words';
import type { Exported, Exporter } from '../../../../registry/exporter';
import type { FeatureContext } from '../../../../registry/feature-context';
import { ICONS } from '../../../../ui/icons';
import type { Action } from '../../../../ui/panel';
import { sectionToolOf } from '../../../sections/ui';
import { markupsOn } from '../../drawing-items';
import { framingOfCut } from '../../framing';
import type { Drawing, Viewport } from '../../records';
import { type DrawingExport, writeDrawing } from '../../write-drawing';
import type { DrawingEditor } from './drawing-editor';

/** The buttons that save drawings and sheets. Each brings what it saves up to date first. */
export class DrawingExports {
  constructor(
    private readonly context: FeatureContext,
    private readonly desk: DrawingEditor,
    private readonly exporter: Exporter,
  ) {}

  ofDrawing(drawing: Drawing, viewport?: Viewport): Action[] {
    const { mapAxes } = this.desk.sources.value.models[0]!.georeference;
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
    const { section } = sectionToolOf(this.context);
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
          ...framingOfCut(workspace.scene.committed.value, section!),
        };
        const left =
          this.desk.sources.value.markups.length - markupsOn(drawing, this.desk.sources.value).length;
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

  nameFor(what: string, format: DrawingFormat): string {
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
    const projectedView = await this.desk.projections.update(drawing);
    return {
      bytes: await writeDrawing(format, { drawing, projectedView, ...more }, this.desk.sources.value, () =>
        this.context.platform.loadFonts(),
      ),
    };
  }
}
