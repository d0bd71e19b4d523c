import { exportName } from '../../../../formats/file-names';
import { DRAWING_FORMATS, type DrawingFormat } from '../../../../formats/write-pages';
import type { Axes } from '../../../../geometry/math/axes';
import { isHorizontalPlane, type Plane } from '../../../../geometry/math/plane';
import { InputError } from '../../../../ifc/input-error';
import { formatCount } from '../../../../model/text/words';
import type { ExportedFile } from '../../../../registry/exporter';
import type { FeatureContext } from '../../../../registry/feature-context';
import { ICONS } from '../../../../ui/icons';
import type { Action } from '../../../../ui/panel';
import { sectionToolOf } from '../../../sections/ui';
import { fitVolumeToCut } from '../../fit-volume';
import { markupsOn } from '../../markup-items';
import type { Drawing, Viewport } from '../../records';
import { type DrawingExport, writeDrawing } from '../../write-drawing';
import type { DrawingEditor } from './drawing-editor';

const NEEDS_SECTION = 'Place a section first.';

/** Windows allows none of these in a file's name. */
const FORBIDDEN_IN_FILE_NAMES = /[<>:"/\\|?*\p{Cc}]/gu;

/** The buttons that save drawings. Each brings what it saves up to date first. */
export class DrawingExports {
  constructor(
    private readonly context: FeatureContext,
    private readonly editor: DrawingEditor,
  ) {}

  buttonsFor(drawing: Drawing, viewport?: Viewport): Action[] {
    const { name } = viewport ?? drawing;
    const button = (label: string, format: DrawingFormat, mapAxes?: Axes) =>
      this.context.exporter.button({ label }, this.fileNameFor(name, format), () =>
        this.write(format, { drawing, viewport, mapAxes }),
      );
    const buttons = DRAWING_FORMATS.map((format) => button(format.toUpperCase(), format));
    const mapAxes = this.editor.inputs.value.models[0]?.georeference.mapAxes;
    if (mapAxes && isHorizontalPlane(drawing)) buttons.push(button('DXF on the map', 'dxf', mapAxes));
    return buttons;
  }

  /** This button saves the cut at the section plane, without adding a drawing to the review. */
  cutButton(): Action {
    const { activePlane } = sectionToolOf(this.context);
    const look = {
      label: 'Export DXF',
      icon: ICONS.export,
      unavailable: activePlane ? undefined : NEEDS_SECTION,
    };
    const fileName = this.fileNameFor(
      activePlane && isHorizontalPlane(activePlane) ? 'plan' : 'section',
      'dxf',
    );
    return this.context.exporter.button(look, fileName, () => this.writeCut(activePlane));
  }

  fileNameFor(title: string, format: DrawingFormat): string {
    const modelFileName = this.editor.inputs.value.models[0]?.fileName ?? '';
    return exportName(modelFileName, title.replace(FORBIDDEN_IN_FILE_NAMES, '_').slice(0, 80), format);
  }

  private async writeCut(activePlane: Plane | undefined): Promise<ExportedFile> {
    if (!activePlane) throw new InputError(NEEDS_SECTION);
    const volume = fitVolumeToCut(this.context.workspace.scene.committed.value, activePlane);
    const drawing: Drawing = { type: 'drawing', id: '', created: 0, name: 'the cut', ...volume };
    const inputs = this.editor.inputs.value;
    const leftOut = inputs.markups.length - markupsOn(drawing, inputs).length;
    const remark =
      leftOut > 0
        ? `${formatCount(leftOut, 'markup lies', 'markups lie')} away from this cut and stayed out.`
        : '';
    const exported = await this.write('dxf', { drawing });
    return { ...exported, remark };
  }

  private async write(
    format: DrawingFormat,
    subject: Omit<DrawingExport, 'projectedView'>,
  ): Promise<ExportedFile> {
    const projectedView = await this.editor.projections.update(subject.drawing);
    const loadFonts = () => this.context.platform.loadFonts();
    const bytes = await writeDrawing(
      format,
      { ...subject, projectedView },
      this.editor.inputs.value,
      loadFonts,
    );
    return { bytes };
  }
}
