import { capitalised } from '../drawing/format';
import { partsOf, readingOf } from '../drawing/markup-pieces';
import { boxAround } from '../geometry/box';
import type { Toolbox } from '../interaction/toolbox';
import { METHODS } from '../interaction/tools/measure-kinds';
import { hasFreePoints } from '../review/markup-changes';
import { pointsOf, type Markup } from '../review/markups';
import type { PanelContext } from './context';
import type { Action, ListItem, Panel, Row } from './description';
import { ICONS } from './icons';
import { toolAction } from './tools-panel';

export function measurementsPanel(context: PanelContext): Panel {
  const { toolbox } = context;
  const { markups, settings } = toolbox.workspace;
  return {
    title: 'Measurements',
    icon: ICONS.measure,
    rows() {
      const units = settings.units.value;
      const items = markups.value.flatMap((markup) =>
        markup.type === 'measurement'
          ? itemFor(context, markup, {
              label: readingOf(markup, units).replaceAll('\n', ', '),
              note: partsOf(markup, units) || METHODS[markup.kind].label,
              icon: ICONS.measure,
            })
          : [],
      );
      return listOrInvitation('Measurements', items, 'Nothing is measured yet.', [
        toolAction(toolbox, 'measure', 'New measurement'),
      ]);
    },
  };
}

export function markupPanel(context: PanelContext): Panel {
  const { toolbox } = context;
  return {
    title: 'Markup',
    icon: ICONS.draw,
    rows() {
      const items = toolbox.workspace.markups.value.flatMap((markup) => {
        if (markup.type === 'measurement') return [];
        if (markup.type === 'sketch')
          return itemFor(context, markup, {
            label: capitalised(markup.kind),
            icon: ICONS[markup.kind],
            swatch: markup.color,
          });
        const reword = () => {
          toolbox.use('note');
          toolbox.tools.note.reword(markup);
        };
        return itemFor(
          context,
          markup,
          { label: markup.text, icon: ICONS.note },
          { label: 'Reword', icon: ICONS.edit, run: reword },
        );
      });
      const starts = [toolAction(toolbox, 'note', 'New note'), toolAction(toolbox, 'draw', 'New sketch')];
      return listOrInvitation('Markup', items, 'Notes, strokes, arrows and clouds are listed here.', starts);
    },
  };
}

function listOrInvitation(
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

function itemFor(
  { toolbox }: PanelContext,
  markup: Markup,
  look: Pick<ListItem, 'label' | 'note' | 'icon' | 'swatch'>,
  ...more: Action[]
): ListItem {
  const { workspace } = toolbox;
  const goTo = () => workspace.travel.goTo({ box: boxAround(pointsOf(markup).flat()) });
  return {
    ...look,
    key: markup.id,
    isSelected: workspace.chosenMarkup.value === markup.id,
    choose: () => (hasFreePoints(markup) ? takeUp(toolbox, markup) : goTo()),
    actions: [{ label: 'Go to', icon: ICONS.locate, run: goTo }, ...more, removal(toolbox, markup)],
  };
}

function takeUp(toolbox: Toolbox, { id }: Markup): void {
  toolbox.use('select');
  toolbox.workspace.chosenMarkup.value = id;
  toolbox.workspace.showsMarkups.value = true;
}

export const removal = ({ workspace }: Toolbox, { id }: { readonly id: string }): Action => ({
  label: 'Remove',
  icon: ICONS.remove,
  run: () => workspace.run({ type: 'remove', id }),
});
