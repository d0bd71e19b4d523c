import type { Workspace } from '../../../interaction/workspace';
import type { LoadedModel } from '../../../model/model';
import type { Revision } from '../../../review/edits/revision';
import { keyOf } from '../../../review/element-keys';
import { ICONS } from '../../../ui/icons';
import type { Action, ListItem, Panel } from '../../../ui/panel';
import type { ModelLibrary } from './model-library';

type FilesWorkspace = Pick<Workspace, 'models' | 'scene' | 'selection' | 'commands'>;

/** These are far apart in hue, and none is the selection's blue. */
const TINTS = ['#e8833a', '#3fa66a', '#b55bc4', '#d9b830', '#d6455d'];

/** Lists the open models, to hide, tint and close. */
export function filesPanel(workspace: FilesWorkspace, library: ModelLibrary): Panel {
  return {
    title: 'Files',
    icon: ICONS.file,
    rows() {
      const items = workspace.models.map((model, index) => modelItem(workspace, library, model, index));
      return [{ kind: 'list', label: 'Open models', isTree: false, items }];
    },
  };
}

function modelItem(
  { scene, selection, commands }: FilesWorkspace,
  library: ModelLibrary,
  model: LoadedModel,
  index: number,
): ListItem {
  const sceneState = scene.committed.value;
  const { revision } = sceneState;
  const isShown = !sceneState.hidesAnything || model.solids.some((solid) => sceneState.isVisible(solid));
  const tint = sceneState.tints.get(model);
  const actions: Action[] = [
    {
      label: 'Tint',
      icon: ICONS.tint,
      run: () => commands.run({ type: 'tint', model: model.key, color: nextTint(tint, index) }),
    },
    {
      label: isShown ? 'Hide' : 'Show',
      icon: isShown ? ICONS.hide : ICONS.show,
      run: () => commands.run({ type: isShown ? 'hide' : 'show', ids: rootKeysOf(model, revision) }),
    },
    {
      label: 'Close',
      icon: ICONS.close,
      unavailable:
        index === 0 ? 'The others are shown in this one’s coordinates. Hide it instead.' : undefined,
      run: () => library.close(model),
    },
  ];
  return {
    key: model.key,
    label: model.fileName,
    icon: ICONS.file,
    swatch: tint,
    isDimmed: !isShown,
    actions,
    // With all of it selected, the move tool can line up a model that was exported in the wrong place.
    choose() {
      const solids = model.solids.filter((solid) => revision.exists(solid));
      selection.change(solids, 'panel');
    },
  };
}

/** Each model starts at a colour of its own. After the last colour comes null, which takes the tint away. */
function nextTint(current: string | undefined, modelIndex: number): string | null {
  const start = modelIndex % TINTS.length;
  const cycle = [...TINTS.slice(start), ...TINTS.slice(0, start)];
  return cycle[cycle.indexOf(current ?? '') + 1] ?? null;
}

function rootKeysOf(model: LoadedModel, revision: Revision): string[] {
  const elements = [...model.elements, ...revision.addedElements];
  return elements.filter((element) => !element.parent && element.model === model).map(keyOf);
}
