import { signal } from '@preact/signals-core';
import { formatLevel } from '../drawing/format';
import { InputError } from '../ifc/input-error';
import type { Toolbox } from '../interaction/toolbox';
import { currentView, showView } from '../interaction/views';
import { stanceIn } from '../interaction/walking';
import type { Element } from '../model/element';
import { storeysOf } from '../model/model';
import { recordsOfType } from '../review/records';
import { choicesFor, type Action, type ListItem, type Panel, type Row } from './description';
import { ICONS } from './icons';
import { removal } from './markup-panels';
import { smallPlan } from './small-plan';

/** Getting about: on foot or not, the small plan, saved views, storeys and rooms. */
export function viewsPanel(toolbox: Toolbox): Panel {
  const { workspace } = toolbox;
  const { travel, review, prompt, models } = workspace;
  const plan = smallPlan(workspace);
  const listed = signal<'views' | 'storeys' | 'rooms'>('storeys');
  const wanted = signal('');
  const rooms = models.flatMap((model) => model.elements.filter(({ role }) => role === 'space'));

  function placeItem(place: Element, icon: ListItem['icon'], detail = ''): ListItem {
    const label = workspace.revision.value.labelOf(place);
    const choose = () => {
      const stance = stanceIn(workspace.committed.value, place);
      if (stance) travel.goTo({ stance });
      else
        workspace.surroundings.complain(`${label} has no floor to stand on. It may be hidden or cut away.`);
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
                actions: [removal(toolbox, view)],
                choose: () => showView(workspace, view),
              },
            ],
      ),
    storeys: () =>
      storeysOf(models).map(({ element, elevation }) =>
        placeItem(element, ICONS.storey, formatLevel(elevation, workspace.settings.units.value)),
      ),
    rooms: () =>
      rooms
        .map((room) => placeItem(room, ICONS.room, workspace.revision.value.storeyOf(room)?.name))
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
      run: () => travel.goTo({ turn: (sign * Math.PI) / 4 }),
    })),
  };

  function modeActions(): Action[] {
    const isImmersed = workspace.isImmersed.value;
    const modes = choicesFor(travel.isWalking, [
      [true, isImmersed ? 'Full size' : 'On foot'],
      [false, isImmersed ? 'Tabletop' : 'Orbit'],
    ]);
    const passthrough = {
      label: 'Passthrough',
      isOn: travel.wantsPassthrough.value,
      unavailable: travel.hasPassthrough.value ? undefined : 'This headset cannot show the real room.',
      run: () =>
        void ([travel.isWalking.value, travel.wantsPassthrough.value] = [
          false,
          !travel.wantsPassthrough.value,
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
        ...(workspace.isImmersed.value ? [turning] : []),
      ];
    },
  };
}
