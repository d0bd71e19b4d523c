import { fromBase64 } from '../../../ifc/bytes';
import type { ModelFormat } from '../../../ifc/ifc-queries';
import { InputError } from '../../../ifc/input-error';
import { cameraOf } from '../../../interaction/navigation/camera';
import type { Element } from '../../../model/element';
import type { LoadedModel } from '../../../model/model';
import type { FeatureContext } from '../../../registry/feature-context';
import { REVIEW_EXTENSION, writeReviewFile } from '../../../review/storage/review-file';
import { ICONS } from '../../../ui/icons';
import type { Action, Panel, Row } from '../../../ui/panel';

/** In pixels. */
const PICTURE_SIZE = { page: 2560, headset: 1600 };

export function exportPanel(context: FeatureContext): Panel {
  const { workspace, exporter, platform, ui } = context;
  const { models, review } = workspace;
  const nameFor = exporter.nameFor.bind(exporter);
  const sources = models.filter(({ format }) => format !== 'glTF');

  function modelRow(model: LoadedModel): Row {
    const button = (label: string, format: ModelFormat, remark = '') =>
      exporter.button(
        { label, ...(format === 'ifc' && { icon: ICONS.export }) },
        nameFor('reviewed', format, model),
        async () => ({
          bytes: await context.platform.exportModel(model, format),
          remark,
        }),
      );
    const actions = [
      button(sources.length > 1 ? `Export ${model.fileName}` : 'Export IFC', 'ifc'),
      button('As .ifczip', 'ifczip'),
      ...(model.format === 'IFCX'
        ? [button('As IFCX layer', 'ifcx', `Open it together with ${model.fileName}.`)]
        : []),
      ...(model.format === 'ifcJSON' ? [button('As ifcJSON', 'ifcjson')] : []),
    ];
    return { kind: 'buttons', label: 'IFC', actions };
  }

  function viewButtons(): Action[] {
    const { selection } = workspace;
    const { committed, recuts } = workspace.scene;
    const { viewer } = workspace.navigation;
    const glb = (label: string, what: string, chosen: () => Element[], unavailable?: string) =>
      exporter.button({ label, unavailable }, nameFor(what, 'glb'), async () => {
        const [{ writeGlb }] = await Promise.all([import('../../../formats/gltf/write-glb'), recuts.done]);
        return { bytes: writeGlb(committed.value, chosen()) };
      });
    const selected = () => [...committed.value.revision.withContents(selection.elements.value)];
    const isShown = (element: Element) =>
      committed.value.isSolid(element) && committed.value.isVisible(element);
    const onPaper = ui.isOnPaper.value ? 'Go back to 3D first.' : undefined;
    const picture = exporter.button(
      { label: 'PNG', icon: ICONS.camera, unavailable: onPaper },
      nameFor('view', 'png'),
      async () => {
        const taken = await platform.takePicture(
          cameraOf(viewer.value),
          PICTURE_SIZE[viewer.value.isImmersed ? 'headset' : 'page'],
        );
        if (!taken) throw new InputError('the 3D view is not running');
        return { bytes: fromBase64(taken.data) };
      },
    );
    return [
      picture,
      glb('GLB', 'reviewed', () => committed.value.visibleSolids()),
      glb(
        'GLB of the selection',
        'selection',
        () => selected().filter(isShown),
        selection.elements.value.length > 0 ? undefined : 'Select something first.',
      ),
    ];
  }

  const tableButtons = () => ui.parts.value.flatMap(({ csvExport }) => csvExport?.() ?? []);

  const featureRows = () =>
    ui.parts.value
      .flatMap(({ exportSection }) => exportSection ?? [])
      .sort((a, b) => a.order - b.order)
      .flatMap((section) => section.rows());

  const saveReview = () =>
    exporter.button({ label: 'Save review', icon: ICONS.save }, nameFor('review', REVIEW_EXTENSION), () => ({
      bytes: new TextEncoder().encode(writeReviewFile(review)),
    }));

  return {
    title: 'Export',
    icon: ICONS.export,
    rows: () => [
      { kind: 'heading', text: 'Model', detail: 'with your changes and markups' },
      ...sources.map(modelRow),
      ...featureRows(),
      { kind: 'heading', text: 'What is shown' },
      { kind: 'buttons', label: 'What is shown', actions: viewButtons() },
      { kind: 'heading', text: 'Tables', detail: 'as CSV' },
      { kind: 'buttons', label: 'Tables', actions: tableButtons() },
      { kind: 'heading', text: 'Review', detail: 'to open over any revision' },
      { kind: 'buttons', label: 'Review file', actions: [saveReview()] },
    ],
  };
}
