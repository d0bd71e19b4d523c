import { signal, type Signal } from '@preact/signals-core';
import { InputError } from '../../../ifc/input-error';
import type { Navigation } from '../../../interaction/navigation/navigation';
import { standingPoseIn } from '../../../interaction/navigation/spawn-points';
import type { Toolbox } from '../../../interaction/toolbox';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { storeysOf } from '../../../model/model';
import { formatLevel } from '../../../model/text/format-quantity';
import { recordsOfType } from '../../../review/records';
import { removeAction } from '../../../ui/actions';
import { type Icon, ICONS } from '../../../ui/icons';
import { type Action, choiceActions, type ListItem, type Panel, type Row } from '../../../ui/panel';
import { currentView } from './capture-view';
import { minimap } from './minimap';
import type { ViewState } from './view-state';

/** With more spaces than this, their list has a search box. */
const MOST_SPACES_WITHOUT_SEARCH = 12;
/** In radians. */
const TURN_STEP = Math.PI / 4;

/** Offers the ways to get about: the mode of navigation, the minimap, and lists of storeys, spaces and saved views. */
export function viewsPanel(toolbox: Toolbox, views: ViewState): Panel {
  const { workspace } = toolbox;
  const { navigation, review, prompt, models, scene, settings } = workspace;
  const plan = minimap(workspace);
  const shownList = signal<'views' | 'storeys' | 'spaces'>('storeys');
  const spaceSearch = signal('');
  const spaces = models.flatMap((model) => model.elements.filter(({ role }) => role === 'space'));

  function viewItems(): ListItem[] {
    return recordsOfType(review.records.value, 'view').flatMap((view) => {
      if (view.name === undefined) return [];
      const actions = [removeAction(toolbox, view)];
      return { key: view.id, label: view.name, icon: ICONS.views, actions, choose: () => views.show(view) };
    });
  }

  function storeyItems(): ListItem[] {
    return storeysOf(models).map(({ element, elevation }) =>
      destinationItem(workspace, element, ICONS.storey, formatLevel(elevation, settings.units.value)),
    );
  }

  function spaceItems(): ListItem[] {
    const revision = scene.revision.value;
    const searchText = spaceSearch.value.trim().toLowerCase();
    return spaces
      .map((space) => destinationItem(workspace, space, ICONS.space, revision.storeyOf(space)?.name))
      .filter(({ label }) => label.toLowerCase().includes(searchText));
  }

  function saveView(): void {
    const view = currentView(workspace);
    prompt.ask({
      label: 'Name of the view',
      keys: 'text',
      start: `View ${viewItems().length + 1}`,
      answer(name) {
        if (!name.trim()) throw new InputError('A view needs a name');
        review.run({ type: 'save-view', name, view });
        shownList.value = 'views';
      },
    });
  }

  function modeRow(): Row {
    const actions = [...modeActions(navigation), { label: 'Save view', run: saveView }];
    return { kind: 'buttons', label: 'Getting about', actions };
  }

  function listChoiceRow(): Row {
    const actions = choiceActions(shownList, [
      ['storeys', 'Storeys'],
      ['spaces', 'Rooms'],
      ['views', 'Saved'],
    ]);
    return { kind: 'buttons', label: 'Jump to', actions };
  }

  function listRow(): Row {
    const itemsOf = { views: viewItems, storeys: storeyItems, spaces: spaceItems };
    const items = itemsOf[shownList.value]();
    if (items.length === 0) return { kind: 'text', text: 'There are none.' };
    return { kind: 'list', label: 'Places', isTree: false, items };
  }

  return {
    title: 'Views',
    icon: ICONS.views,
    rows(): Row[] {
      const rows = [modeRow()];
      if (plan.value) rows.push(plan.value);
      rows.push(listChoiceRow());
      if (shownList.value === 'spaces' && spaces.length > MOST_SPACES_WITHOUT_SEARCH)
        rows.push(spaceSearchRow(spaceSearch));
      rows.push(listRow());
      if (navigation.isImmersed.value) rows.push(turnRow(navigation));
      return rows;
    },
  };
}

function modeActions(navigation: Navigation): Action[] {
  const isImmersed = navigation.isImmersed.value;
  const modes = choiceActions(navigation.isWalking, [
    [true, isImmersed ? 'Full size' : 'On foot'],
    [false, isImmersed ? 'Tabletop' : 'Orbit'],
  ]);
  return isImmersed ? [...modes, passthroughAction(navigation)] : modes;
}

function passthroughAction({ isWalking, wantsPassthrough, hasPassthrough }: Navigation): Action {
  return {
    label: 'Passthrough',
    isOn: wantsPassthrough.value,
    unavailable: hasPassthrough.value ? undefined : 'This headset cannot show the real room.',
    run() {
      const isWanted = !wantsPassthrough.value;
      isWalking.value = false;
      wantsPassthrough.value = isWanted;
    },
  };
}

function spaceSearchRow(search: Signal<string>): Row {
  return {
    kind: 'search',
    label: 'Find a room',
    example: 'Find a room',
    value: search.value,
    write(text) {
      search.value = text;
    },
  };
}

/** These buttons are for bare hands, which have no thumbstick. */
function turnRow(navigation: Navigation): Row {
  const actions = [
    { label: 'Turn left', run: () => navigation.goTo({ turn: TURN_STEP }) },
    { label: 'Turn right', run: () => navigation.goTo({ turn: -TURN_STEP }) },
  ];
  return { kind: 'buttons', label: 'Turn', actions };
}

/** Choosing the item puts the person in a storey or a space. */
function destinationItem(
  { scene, navigation, notify }: Pick<Workspace, 'scene' | 'navigation' | 'notify'>,
  element: Element,
  icon: Icon,
  detail = '',
): ListItem {
  const label = scene.revision.value.labelOf(element);
  const choose = () => {
    const pose = standingPoseIn(scene.committed.value, element);
    if (pose) navigation.goTo({ pose });
    else notify(`${label} has no floor to stand on. It may be hidden or cut away.`);
  };
  return { key: `${element.model.key} ${element.id}`, label, detail, icon, actions: [], choose };
}
