import type { Workspace } from '../../../interaction/workspace';
import type { LoadedModel } from '../../../model/model';
import { keyOf } from '../../../review/element-keys';
import { ICONS } from '../../../ui/icons';
import type { Action, ListItem, Panel, Row } from '../../../ui/panel';
import type { ModelLibrary } from './model-library';

/** Far apart in hue, and none of them the selection's blue. */
const TINTS = ['#e8833a', '#3fa66a', '#b55bc4', '#d9b830', '#d6455d'];

/** The open models, to hide, tint and close. */
export function filesPanel(workspace: Workspace, library: ModelLibrary): Panel {
  const { models } = workspace;

  function itemFor(model: LoadedModel, index: number): ListItem {
    const sceneState = workspace.scene.committed.value;
    const rootKeys = () =>
      [...model.elements, ...sceneState.revision.addedElements]
        .filter((each) => !each.parent && each.model === model)
        .map(keyOf);
    const isShown = !sceneState.hidesAnything || model.solids.some((solid) => sceneState.isVisible(solid));
    const tint = sceneState.tints.get(model);
    // The first press gives each model a colour of its own, and the last takes the tint away.
    const cycle = TINTS.map((_, step) => TINTS[(index + step) % TINTS.length]!);
    const color = cycle[cycle.indexOf(tint ?? '') + 1] ?? null;
    const actions: Action[] = [
      {
        label: 'Tint',
        icon: ICONS.tint,
        run: () => workspace.commands.run({ type: 'tint', model: model.key, color }),
      },
      {
        label: isShown ? 'Hide' : 'Show',
        icon: isShown ? ICONS.hide : ICONS.show,
        run: () => workspace.commands.run({ type: isShown ? 'hide' : 'show', ids: rootKeys() }),
      },
      {
        label: 'Close',
        icon: ICONS.close,
        unavailable: index === 0 ? 'The review belongs to the first model. Hide it instead.' : undefined,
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
      choose: () =>
        workspace.selection.change(
          model.solids.filter((solid) => sceneState.revision.exists(solid)),
          'panel',
        ),
    };
  }

  return {
    title: 'Files',
    icon: ICONS.file,
    rows: () => [{ kind: 'list', label: 'Open models', isTree: false, items: models.map(itemFor) }],
  };
}

export function recentPanel(library: ModelLibrary): Panel {
  return {
    title: 'Recent',
    icon: ICONS.recent,
    rows(): Row[] {
      const items = library.recent.value.map((file) => ({
        key: file.key,
        label: file.name,
        detail: file.size < 1e6 ? `${Math.ceil(file.size / 1e3)} kB` : `${(file.size / 1e6).toFixed(1)} MB`,
        icon: ICONS.file,
        choose: () => library.openRecent(file, false),
        actions: [
          { label: 'Add to the open models', icon: ICONS.add, run: () => library.openRecent(file, true) },
          { label: 'Remove from this list', icon: ICONS.remove, run: () => library.forgetRecent(file) },
        ],
      }));
      const list: Row = { kind: 'list', label: 'Recent models', isTree: false, items };
      return [
        { kind: 'heading', text: 'Recent models' },
        items.length > 0 ? list : { kind: 'text', text: 'Models that you open are listed here.' },
      ];
    },
  };
}
