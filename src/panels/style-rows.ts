import type { Desk } from '../drawing/desk';
import { capitalised } from '../drawing/format';
import { jobFor } from '../drawing/survey';
import { boxCentre, boxDiagonal, isEmptyBox } from '../geometry/box';
import { addScaled, UP, X_AXIS, type Vec2 } from '../geometry/vector';
import { InputError, messageOf } from '../ifc/input-error';
import { READY_BLOCKS, STANDARD_STYLE, TICKS } from '../review/drafting';
import { styleOf, stylesIn } from '../review/drafting-changes';
import { recordsOfType, type Records } from '../review/records';
import type { ListItem, Row } from './description';
import { ICONS } from './icons';
import { removal } from './markup-panels';
import { DRAWING_COLORS, rowsFor } from './record-rows';

export const blockChoices = (records: Records): (readonly [id: string, label: string])[] => [
  ...READY_BLOCKS.map((name) => [name, capitalised(name)] as const),
  ...recordsOfType(records, 'block').map(({ id, name }) => [id, name] as const),
];

/** The style that is chosen here is also that of new annotations. */
export function styleRows({ annotate, toolbox }: Desk): Row[] {
  const { workspace } = toolbox;
  const records = workspace.review.records.value;
  const style = styleOf(records, { style: annotate.style.value });
  const field = rowsFor(workspace, style);
  const items = stylesIn(records).map((each): ListItem => ({
    key: each.id,
    label: each.name,
    icon: ICONS.swatch,
    swatch: each.color,
    isSelected: each.id === style.id,
    actions: each.id === STANDARD_STYLE.id ? [] : [removal(toolbox, each)],
    choose: () => void (annotate.style.value = each.id),
  }));
  function add(): void {
    const { color, textSize, textOffset, units, gap, overshoot, tick } = style;
    const [id] = workspace.review
      .run({
        type: 'style',
        name: `Style ${items.length + 1}`,
        color,
        textSize,
        textOffset,
        units,
        gap,
        overshoot,
        tick,
      })
      .keys();
    annotate.style.value = id!;
  }
  return [
    { kind: 'list', label: 'Styles', isTree: false, items },
    {
      kind: 'buttons',
      label: 'Styles',
      actions: [{ label: 'New style', icon: ICONS.add, run: () => workspace.attempt(add) }],
    },
    field.text('Style name', 'name'),
    field.menu('Colour', 'color', DRAWING_COLORS),
    field.menu(
      'Tick',
      'tick',
      TICKS.map((tick) => [tick, capitalised(tick)]),
    ),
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

export function blockRows(desk: Desk): Row[] {
  const { annotate, toolbox } = desk;
  const { review, selection, surroundings } = toolbox.workspace;
  const items = blockChoices(review.records.value).map(([id, label]): ListItem => ({
    key: id,
    label,
    icon: ICONS.stamp,
    isSelected: annotate.mode.value === 'stamp' && annotate.block.value === id,
    actions: review.records.value.has(id) ? [removal(toolbox, { id })] : [],
    choose() {
      if (!desk.isShown.value || toolbox.tool !== annotate) desk.show(desk.subject.value!);
      annotate.use('stamp');
      annotate.block.value = id;
    },
  }));
  const define = {
    label: 'Block from the selection',
    icon: ICONS.add,
    unavailable: selection.elements.value.length > 0 ? undefined : 'Select some elements in the model first.',
    run: () =>
      void defineBlock(desk).catch((error: unknown) =>
        surroundings.complain(`No block was made: ${messageOf(error)}.`),
      ),
  };
  return [
    { kind: 'list', label: 'Blocks', isTree: false, items },
    { kind: 'buttons', label: 'Blocks', actions: [define] },
  ];
}

/** The selected elements alone, seen as the open drawing looks, about their middle. */
async function defineBlock({ toolbox: { workspace }, drawing, surveys, annotate }: Desk): Promise<void> {
  const arrangement = workspace.committed.value;
  const selected = workspace.selection.elements.value;
  const solids = [...arrangement.revision.withContents(selected)].filter(
    (element) => arrangement.isSolid(element) && arrangement.isVisible(element),
  );
  const box = arrangement.boxAround(solids);
  const { normal, right } = drawing.value ?? { normal: UP, right: X_AXIS };
  if (isEmptyBox(box)) throw new InputError('nothing of the selection is to be seen');
  const size = boxDiagonal(box) + 0.1;
  const framing = {
    origin: addScaled(boxCentre(box), normal, size / 2),
    normal,
    right,
    width: size,
    height: size,
    depth: size,
    scale: 1,
  };
  const { visible, minor } = await surveys.project(
    jobFor(arrangement, framing, solids),
    () => undefined,
    new AbortController().signal,
  );
  const paths = [...visible, ...minor].map((points) =>
    points.map(([x, y]): Vec2 => [Number(x.toFixed(5)), Number(y.toFixed(5))]),
  );
  const [id] = workspace.review
    .run({ type: 'block', name: arrangement.revision.labelOf(selected[0]!).slice(0, 255), paths })
    .keys();
  annotate.block.value = id!;
}
