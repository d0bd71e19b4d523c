import { fromBase64 } from '../../../ifc/bytes';
import type { ModelFormat } from '../../../ifc/ifc-queries';
import { InputError } from '../../../ifc/input-error';
import { cameraOf } from '../../../interaction/navigation/camera';
import type { Element } from '../../../model/element';
import type { LoadedModel } from '../../../model/model';
import type { ExportedFile } from '../../../registry/exporter';
import type { FeatureContext } from '../../../registry/feature-context';
import type { SceneState } from '../../../review/scene/scene-state';
import { exportReviewFile, REVIEW_EXTENSION, reviewFileOf } from '../../../review/storage/review-file';
import { ICONS } from '../../../ui/icons';
import type { Action, Panel, Row } from '../../../ui/panel';

/** In pixels. */
const PICTURE_SIZE = { page: 2560, headset: 1600 };

export function exportPanel(context: FeatureContext): Panel {
  return {
    title: 'Export',
    icon: ICONS.export,
    rows: () => [
      ...modelRows(context),
      ...featureRows(context),
      ...viewRows(context),
      ...tableRows(context),
      ...reviewRows(context),
    ],
  };
}

function modelRows(context: FeatureContext): Row[] {
  const ifcModels = context.workspace.models.filter(({ format }) => format !== 'glTF');
  const rows = ifcModels.map((model) => {
    const label = ifcModels.length > 1 ? `Export ${model.fileName}` : 'Export IFC';
    return modelRow(context, model, label);
  });
  return [{ kind: 'heading', text: 'Model', detail: 'with your changes and markups' }, ...rows];
}

/** Every model can be written as STEP, and one that came in another encoding also in that. */
function modelRow({ exporter, platform }: FeatureContext, model: LoadedModel, label: string): Row {
  function button(look: Omit<Action, 'run'>, format: ModelFormat, remark = ''): Action {
    const write = async () => ({ bytes: await platform.exportModel(model, format), remark });
    return exporter.button(look, exporter.nameFor('reviewed', format, model), write);
  }

  const actions = [button({ label, icon: ICONS.export }, 'ifc'), button({ label: 'As .ifczip' }, 'ifczip')];
  if (model.format === 'IFCX')
    actions.push(button({ label: 'As IFCX layer' }, 'ifcx', `Open it together with ${model.fileName}.`));
  if (model.format === 'ifcJSON') actions.push(button({ label: 'As ifcJSON' }, 'ifcjson'));
  return { kind: 'buttons', label: 'IFC', actions };
}

function featureRows({ ui }: FeatureContext): Row[] {
  return ui.parts.value
    .flatMap(({ exportSection }) => exportSection ?? [])
    .sort((a, b) => a.order - b.order)
    .flatMap((section) => section.rows());
}

function viewRows(context: FeatureContext): Row[] {
  return [
    { kind: 'heading', text: 'What is shown' },
    { kind: 'buttons', label: 'What is shown', actions: [pictureAction(context), ...glbActions(context)] },
  ];
}

function pictureAction({ workspace, exporter, platform, ui }: FeatureContext): Action {
  async function write(): Promise<ExportedFile> {
    const viewer = workspace.navigation.viewer.value;
    const size = viewer.isImmersed ? PICTURE_SIZE.headset : PICTURE_SIZE.page;
    const picture = await platform.takePicture(cameraOf(viewer), size);
    if (!picture) throw new InputError('the 3D view is not running');
    return { bytes: fromBase64(picture.data) };
  }

  const unavailable = ui.isOnPaper.value ? 'Go back to 3D first.' : undefined;
  return exporter.button(
    { label: 'PNG', icon: ICONS.camera, unavailable },
    exporter.nameFor('view', 'png'),
    write,
  );
}

function glbActions({ workspace, exporter }: FeatureContext): Action[] {
  const { selection, scene } = workspace;

  async function write(solidsIn: (sceneState: SceneState) => Element[]): Promise<ExportedFile> {
    const [{ writeGlb }] = await Promise.all([import('../../../formats/gltf/write-glb'), scene.recuts.done]);
    const sceneState = scene.committed.value;
    return { bytes: writeGlb(sceneState, solidsIn(sceneState)) };
  }

  function selectedSolids(sceneState: SceneState): Element[] {
    const elements = [...sceneState.revision.withContents(selection.elements.value)];
    return elements.filter((element) => sceneState.isSolid(element) && sceneState.isVisible(element));
  }

  const writeAll = () => write((sceneState) => sceneState.visibleSolids());
  const writeSelection = () => write(selectedSolids);
  const unavailable = selection.elements.value.length > 0 ? undefined : 'Select something first.';
  return [
    exporter.button({ label: 'GLB' }, exporter.nameFor('reviewed', 'glb'), writeAll),
    exporter.button(
      { label: 'GLB of the selection', unavailable },
      exporter.nameFor('selection', 'glb'),
      writeSelection,
    ),
  ];
}

function tableRows({ ui }: FeatureContext): Row[] {
  const actions = ui.parts.value.flatMap(({ csvExport }) => csvExport?.() ?? []);
  return [
    { kind: 'heading', text: 'Tables', detail: 'as CSV' },
    { kind: 'buttons', label: 'Tables', actions },
  ];
}

function reviewRows({ workspace, exporter }: FeatureContext): Row[] {
  async function write(): Promise<ExportedFile> {
    const { text, remark } = await exportReviewFile(
      reviewFileOf(workspace.review),
      workspace.review.document,
    );
    return { bytes: new TextEncoder().encode(text), remark };
  }

  const fileName = exporter.nameFor('review', REVIEW_EXTENSION);
  const save = exporter.button({ label: 'Save review', icon: ICONS.save }, fileName, write);
  return [
    { kind: 'heading', text: 'Review', detail: 'to open over any revision' },
    { kind: 'buttons', label: 'Review file', actions: [save] },
  ];
}
