import { counted } from '../../../model/text/words';
import type { FeatureContext } from '../../../registry/feature-context';
import { keyOf } from '../../../review/element-keys';
import { ICONS } from '../../../ui/icons';
import { type Action, type Panel, type Row, toggleFor } from '../../../ui/panel';
import { contentsOf, RELATIONS, roomAt } from './relations';

const WIDENINGS: [keyof typeof RELATIONS, label: string, whenNothing: string][] = [
  ['assembly', 'Assembly', 'That is no part of an assembly.'],
  ['type', 'Same type', 'That has no type.'],
  ['class', 'Same class', 'That is a place, and has no class to select.'],
  ['storey', 'Storey', 'That is on no storey.'],
  ['room', 'Room contents', 'That is in no room that holds anything.'],
];

/** Widening the selection, bringing it out, and the isolation basket. */
export function selectionPanel(context: FeatureContext): Panel {
  const { workspace } = context;
  const { selection } = workspace;
  const { committed } = workspace.scene;
  const { highlights } = workspace.appearance;
  const { viewer } = workspace.navigation;
  return {
    title: 'Selection',
    icon: ICONS.selection,
    rows(): Row[] {
      const selected = selection.elements.value;
      const sceneState = committed.value;
      const unavailable = selected.length > 0 ? undefined : 'Select something first.';
      const widenings = WIDENINGS.map(([relation, label, whenNothing]): Action => {
        // With nothing selected, the room is the one that the person is in.
        const isHere = relation === 'room' && selected.length === 0;
        const run = () => {
          const room = isHere ? roomAt(sceneState, viewer.peek().eye) : undefined;
          const found = room ? contentsOf(sceneState, [room]) : RELATIONS[relation](sceneState, selected);
          if (found.length > 0) selection.change(found, 'relation');
          else
            context.platform.notify({
              tone: 'info',
              text: isHere ? 'Stand in a room, or select something in one.' : whenNothing,
            });
        };
        return { label, unavailable: isHere ? undefined : unavailable, run };
      });
      const basket = (mode: 'set' | 'add' | 'remove', label: string): Action => ({
        label,
        unavailable:
          unavailable ?? (mode === 'remove' && !sceneState.isIsolating ? 'The basket is empty.' : undefined),
        run: () => workspace.commands.run({ type: 'isolate', ids: selected.map(keyOf), mode }),
      });
      const focus = [
        {
          label: 'Zoom to it',
          icon: ICONS.locate,
          unavailable,
          run: () => workspace.navigation.goTo({ box: sceneState.boxAround(selected) }),
        },
        toggleFor(highlights.ghostsRest, { label: 'Ghost the rest', icon: ICONS.ghost, shortcut: 'G' }),
      ];
      return [
        {
          kind: 'text',
          text:
            selected.length > 0 ? `${counted(selected.length, 'element')} selected` : 'Nothing is selected.',
        },
        { kind: 'buttons', label: 'Focus', actions: focus },
        { kind: 'heading', text: 'Widen it to' },
        { kind: 'buttons', label: 'Widen', actions: widenings },
        { kind: 'heading', text: 'Isolation basket', detail: sceneState.isIsolating ? 'in use' : undefined },
        {
          kind: 'buttons',
          label: 'Basket',
          actions: [
            basket('set', 'Only these'),
            basket('add', 'Add these'),
            basket('remove', 'Take these out'),
          ],
        },
      ];
    },
  };
}
