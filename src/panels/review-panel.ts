import { formatLevel, markupText } from '../drawing/format';
import { boxAround } from '../geometry/box';
import { isLevel } from '../geometry/plane';
import { recordsOfType, type RecordOf } from '../review/records';
import type { PanelContext } from './context';
import type { Action, ListItem, Panel, Row } from './description';
import { ICONS } from './icons';

type Listed = RecordOf<'measurement' | 'note' | 'section'>;

/** The markups and sections, to go back to, reword or remove. */
export function reviewPanel(context: PanelContext): Panel {
  const { review } = context.toolbox.workspace;
  return {
    title: 'Review',
    icon: ICONS.review,
    rows(): Row[] {
      const records = recordsOfType(review.records.value, 'measurement', 'note', 'section');
      if (records.length === 0)
        return [{ kind: 'text', text: 'Your measurements, notes and section are listed here.' }];
      const items = records.map((record) => itemFor(record, context));
      return [{ kind: 'list', label: 'Review records', isTree: false, items, focus: records.at(-1)?.id }];
    },
  };
}

function itemFor(record: Listed, context: PanelContext): ListItem {
  const { toolbox } = context;
  const { workspace } = toolbox;
  const remove: Action = {
    label: 'Remove',
    icon: ICONS.remove,
    run: () => workspace.review.run({ type: 'remove', id: record.id }),
  };
  const common = { key: record.id, actions: [remove] };
  switch (record.type) {
    case 'measurement': {
      const choose = () => context.lookAt(boxAround([...record.from, ...record.to]));
      return { ...common, icon: ICONS.measure, label: markupText(record), choose };
    }
    case 'note': {
      const reword = () => {
        toolbox.use('note');
        toolbox.tools.note.reword(record);
      };
      const actions = [{ label: 'Reword', icon: ICONS.edit, run: reword }, remove];
      return {
        ...common,
        icon: ICONS.note,
        label: record.text,
        actions,
        choose: () => context.lookAt(boxAround(record.at)),
      };
    }
    case 'section': {
      const detail = isLevel(record) ? formatLevel(record.origin[2]) : '';
      return {
        ...common,
        icon: ICONS.section,
        label: 'Section',
        detail,
        choose: () => toolbox.use('section'),
      };
    }
  }
}
