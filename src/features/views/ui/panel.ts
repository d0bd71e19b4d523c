import { signal } from '@preact/signals-core';
import { InputError } from '../../../ifc/input-error';
import { stanceIn } from '../../../interaction/navigation/spawn-points';
import type { Toolbox } from '../../../interaction/toolbox';
import type { Element } from '../../../model/element';
import { storeysOf } from '../../../model/model';
import { formatLevel } from '../../../model/text/format-quantity';
import { recordsOfType } from '../../../review/records';
import { removeAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import { type Action, choicesFor, type ListItem, type Panel, type Row } from '../../../ui/panel';
import { currentView } from './capture-view';
import { minimap } from './minimap';
import type { ViewState } from './view-state';

/** Getting about: on foot or not, the small plan, saved views, storeys and rooms. */
export function viewsPanel(toolbox: Toolbox, views: ViewState): Panel {
  const { workspace } = toolbox;
  const { navigation, review, prompt, models } = workspace;
  const plan = minimap(workspace);
  const listed = signal<'views' | 'storeys' | 'rooms'>('storeys');
  const wanted = signal('');
  const rooms = models.flatMap((model) => model.elements.filter(({ role }) => role === 'space'));

  function placeItem(place: Element, icon: ListItem['icon'], detail = ''): ListItem {
    const label = workspace.scene.revision.value.labelOf(place);
    const choose = () => {
      const stance = stanceIn(workspace.scene.committed.value, place);
      if (stance) navigation.goTo({ stance });
      else workspace.notify(`${label} has no floor to stand on. It may be hidden or cut away.`);
    };
    return { key: `${place.model.key} ${place.id}`, label, detail, icon, actions: [], choose };
  }

  const lists = {
    views: () =>
      recordsOfType(review.records.value, 'view').flatMap((view): ListItem[] =>
        view.name === undefined
          ? []
          : [
              {
                key: view.id,
                label: view.name,
                icon: ICONS.views,
                actions: [removeAction(toolbox, view)],
                choose: () => views.show(view),
              },
            ],
      ),
    storeys: () =>
      storeysOf(models).map(({ element, elevation }) =>
        placeItem(element, ICONS.storey, formatLevel(elevation, workspace.settings.units.value)),
      ),
    rooms: () =>
      rooms
        .map((room) => placeItem(room, ICONS.room, workspace.scene.revision.value.storeyOf(room)?.name))
        .filter(({ label }) => label.toLowerCase().includes(wanted.value.trim().toLowerCase())),
  };

  function save(): void {
    const view = currentView(workspace);
    const answer = (name: string) => {
      if (!name.trim()) throw new InputError('A view needs a name');
      review.run({ type: 'save-view', name, view });
      listed.value = 'views';
    };
    prompt.ask({
      label: 'Name of the view',
      keys: 'text',
      start: `View ${lists.views().length + 1}`,
      answer,
    });
  }

  /** For bare hands, which have no stick. */
  const turning: Row = {
    kind: 'buttons',
    label: 'Turn',
    actions: [1, -1].map((sign) => ({
      label: sign > 0 ? 'Turn left' : 'Turn right',
      run: () => navigation.goTo({ turn: (sign * Math.PI) / 4 }),
    })),
  };

  function modeActions(): Action[] {
    const isImmersed = workspace.navigation.isImmersed.value;
    const modes = choicesFor(navigation.isWalking, [
      [true, isImmersed ? 'Full size' : 'On foot'],
      [false, isImmersed ? 'Tabletop' : 'Orbit'],
    ]);
    const passthrough = {
      label: 'Passthrough',
      isOn: navigation.wantsPassthrough.value,
      unavailable: navigation.hasPassthrough.value ? undefined : 'This headset cannot show the real room.',
      run: () =>
        void ([navigation.isWalking.value, navigation.wantsPassthrough.value] = [
          false,
          !navigation.wantsPassthrough.value,
        ]),
    };
    return [...modes, ...(isImmersed ? [passthrough] : []), { label: 'Save view', run: save }];
  }

  return {
    title: 'Views',
    icon: ICONS.views,
    rows(): Row[] {
      const items = lists[listed.value]();
      const search: Row = {
        kind: 'search',
        label: 'Find a room',
        example: 'Find a room',
        value: wanted.value,
        write: (text) => (wanted.value = text),
      };
      return [
        { kind: 'buttons', label: 'Getting about', actions: modeActions() },
        ...(plan.value ? [plan.value] : []),
        {
          kind: 'buttons',
          label: 'Jump to',
          actions: choicesFor(listed, [
            ['storeys', 'Storeys'],
            ['rooms', 'Rooms'],
            ['views', 'Saved'],
          ]),
        },
        ...(listed.value === 'rooms' && rooms.length > 12 ? [search] : []),
        items.length > 0
          ? { kind: 'list', label: 'Places', isTree: false, items }
          : { kind: 'text', text: 'There are none.' },
        ...(workspace.navigation.isImmersed.value ? [turning] : []),
      ];
    },
  };
}
