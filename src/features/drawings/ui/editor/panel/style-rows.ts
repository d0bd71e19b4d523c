import { TICKS } from '../../../../../formats/plot/styles';
import { removeAction } from '../../../../../ui/actions';
import { ICONS } from '../../../../../ui/icons';
import type { Action, ListItem, Row } from '../../../../../ui/panel';
import { recordFieldRows } from '../../../../../ui/record-rows';
import { STANDARD_STYLE, styleOf, stylesIn } from '../../../records';
import { createdId } from '../../../upsert-command';
import { COLOR_CHOICES, wordChoices } from '../choices';
import type { DrawingEditor } from '../drawing-editor';

/** The list of styles, and the fields of the chosen one. That is also the style of new annotations. */
export function styleRows({
  annotate,
  toolbox,
  workspace,
}: Pick<DrawingEditor, 'annotate' | 'toolbox' | 'workspace'>): Row[] {
  const records = workspace.review.records.value;
  const chosen = styleOf(records, { style: annotate.style.value });
  const items = stylesIn(records).map((style): ListItem => ({
    key: style.id,
    label: style.name,
    icon: ICONS.swatch,
    swatch: style.color,
    isSelected: style.id === chosen.id,
    actions: style.id === STANDARD_STYLE.id ? [] : [removeAction(toolbox, style)],
    choose() {
      annotate.style.value = style.id;
    },
  }));
  const addCopy: Action = {
    label: 'New style',
    icon: ICONS.add,
    run() {
      const { color, textSize, textOffset, units, gap, overshoot, tick } = chosen;
      const look = { color, textSize, textOffset, units, gap, overshoot, tick };
      const changes = workspace.commands.run({ type: 'style', name: `Style ${items.length + 1}`, ...look });
      if (changes) annotate.style.value = createdId(changes);
    },
  };
  const field = recordFieldRows(workspace, chosen);
  return [
    { kind: 'list', label: 'Styles', isTree: false, items },
    { kind: 'buttons', label: 'Styles', actions: [addCopy] },
    field.text('Style name', 'name'),
    field.menu('Colour', 'color', COLOR_CHOICES),
    field.menu('Tick', 'tick', wordChoices(TICKS)),
    field.menu('Units', 'units', [
      ['millimetres', 'Millimetres'],
      ['metres', 'Metres'],
      ['feet', 'Feet, inches'],
    ]),
    field.number('Text size', 'textSize', 'mm'),
    field.number('Text offset', 'textOffset', 'mm'),
    field.number('Extension gap', 'gap', 'mm'),
    field.number('Overshoot', 'overshoot', 'mm'),
  ];
}
