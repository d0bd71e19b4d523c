import { formatLevel, formatOffset, markupText } from '../drawing/format';
import { boxAround } from '../geometry/box';
import { isLevel } from '../geometry/plane';
import { displayName } from '../model/element';
import { findElements } from '../review/element-keys';
import { recordsOfType, type RecordOf } from '../review/records';
import type { PanelContext } from './context';
import type { Action, ListItem, Panel, Row } from './description';
import { ICONS } from './icons';

type Listed = RecordOf<'move' | 'measurement' | 'note' | 'section'>;

/** Everything that the review holds, to go back to, reword or remove. */
export function reviewPanel(context: PanelContext): Panel {
  const { review } = context.toolbox.workspace;
  return {
    title: 'Review',
    icon: ICONS.review,
    rows(): Row[] {
      const records = recordsOfType(review.records.value, 'move', 'measurement', 'note', 'section');
      if (records.length === 0)
        return [{ kind: 'text', text: 'Your moves, measurements, notes and section are listed here.' }];
      const items = records.map((record) => itemFor(record, context));
      return [{ kind: 'list', label: 'Review records', isTree: false, items, focus: records.at(-1)?.id }];
    },
  };
}

function itemFor(record: Listed, context: PanelContext): ListItem {
  const { toolbox } = context;
  const { workspace } = toolbox;
  const remove: Action = {
    label: record.type === 'move' ? 'Revert' : 'Remove',
    icon: record.type === 'move' ? ICONS.undo : ICONS.remove,
    run: () => workspace.review.run({ type: 'remove', id: record.id }),
  };
  const common = { key: record.id, actions: [remove] };
  switch (record.type) {
    case 'move': {
      const elements = findElements(workspace.models, record.elements);
      const [first] = elements;
      const label =
        first && record.elements.length === 1 ? displayName(first) : `${record.elements.length} elements`;
      const choose = () => {
        workspace.selection.set(elements);
        context.lookAt(workspace.committed.value.boxAround(elements));
      };
      return { ...common, icon: ICONS.move, label, detail: formatOffset(record.by), choose };
    }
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
