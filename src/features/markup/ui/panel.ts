import { capitalised } from '../../../model/text/words';
import type { FeatureContext } from '../../../registry/feature-context';
import { toolAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import type { ListItem, Panel } from '../../../ui/panel';
import * as SKETCH_KINDS from '../kinds';
import type { Markup } from '../markup';
import { listOrInvitation, markupItem } from './markup-list';
import { markupStateOf } from './markup-state';
import type { NoteTool } from './note-tool';

export function markupPanel(context: FeatureContext, noteTool: NoteTool): Panel {
  const { toolbox } = context;

  function itemsFor(markup: Markup): ListItem[] {
    const { record } = markup;
    if (record.type === 'sketch') {
      const icon = ICONS[SKETCH_KINDS[record.kind].icon];
      return [markupItem(context, markup, { label: capitalised(record.kind), icon, swatch: record.color })];
    }
    if (record.type !== 'note') return [];
    const reword = () => {
      toolbox.use('note');
      noteTool.reword(record);
    };
    const action = { label: 'Reword', icon: ICONS.edit, run: reword };
    return [markupItem(context, markup, { label: record.text, icon: ICONS.note }, action)];
  }

  return {
    title: 'Markup',
    icon: ICONS.draw,
    rows() {
      const items = markupStateOf(context).all.value.flatMap(itemsFor);
      const starts = [toolAction(toolbox, 'note', 'New note'), toolAction(toolbox, 'draw', 'New sketch')];
      return listOrInvitation('Markup', items, 'Notes, strokes, arrows and clouds are listed here.', starts);
    },
  };
}
