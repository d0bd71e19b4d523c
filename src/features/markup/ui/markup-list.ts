import { boxAround } from '../../../geometry/math/box';
import { DEFAULT_TOOL } from '../../../interaction/toolbox';
import type { FeatureContext } from '../../../registry/feature-context';
import { removeAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import type { Action, ListItem, Row } from '../../../ui/panel';
import type { Markup } from '../markup';
import { markupStateOf } from './markup-state';

export function listOrInvitation(
  label: string,
  items: readonly ListItem[],
  whenEmpty: string,
  actions: Action[],
): Row[] {
  if (items.length === 0)
    return [
      { kind: 'text', text: whenEmpty },
      { kind: 'buttons', label: 'New', actions },
    ];
  const focus = (items.find(({ isSelected }) => isSelected) ?? items.at(-1))?.key;
  return [{ kind: 'list', label, isTree: false, hasNotes: items.some(({ note }) => note), items, focus }];
}

/** A markup in a list. Choosing it gives it handles, or goes to it if it has no points to move. */
export function markupItem(
  context: FeatureContext,
  { record, points, movePoint }: Markup,
  look: Pick<ListItem, 'label' | 'note' | 'icon' | 'swatch'>,
  ...more: Action[]
): ListItem {
  const { toolbox, workspace } = context;
  const state = markupStateOf(context);
  const goTo = () => workspace.navigation.goTo({ box: boxAround(points.flat()) });
  function showHandles(): void {
    toolbox.use(DEFAULT_TOOL);
    state.chosenId.value = record.id;
    state.isShown.value = true;
  }
  return {
    ...look,
    key: record.id,
    isSelected: state.chosenId.value === record.id,
    choose: movePoint ? showHandles : goTo,
    actions: [{ label: 'Go to', icon: ICONS.locate, run: goTo }, ...more, removeAction(toolbox, record)],
  };
}
