import { TICKS } from '../../../../formats/plot/styles';
import { boxCentre, boxDiagonal, isEmptyBox } from '../../../../geometry/math/box';
import { addScaled, UP, type Vec2, X_AXIS } from '../../../../geometry/math/vector';
import { InputError, messageOf } from '../../../../ifc/input-error';
import { capitalised } from '../../../../model/text/words';
import { type Records, recordsOfType } from '../../../../review/records';
import { removeAction } from '../../../../ui/actions';
import { ICONS } from '../../../../ui/icons';
import type { ListItem, Row } from '../../../../ui/panel';
import { rowsFor } from '../../../../ui/record-rows';
import { jobFor } from '../../projection/projected-view';
import { READY_BLOCKS, STANDARD_STYLE, styleOf, stylesIn } from '../../records';
import { DRAWING_COLORS } from './choices';
import type { DrawingEditor } from './drawing-editor';

export const blockChoices = (records: Records): (readonly [id: string, label: string])[] => [
  ...READY_BLOCKS.map((name) => [name, capitalised(name)] as const),
  ...recordsOfType(records, 'block').map(({ id, name }) => [id, name] as const),
];

/** The style that is chosen here is also that of new annotations. */
export function styleRows({ annotate, toolbox }: DrawingEditor): Row[] {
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
    actions: each.id === STANDARD_STYLE.id ? [] : [removeAction(toolbox, each)],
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
      actions: [{ label: 'New style', icon: ICONS.add, run: () => workspace.commands.attempt(add) }],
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

export function blockRows(desk: DrawingEditor): Row[] {
  const { annotate, toolbox } = desk;
  const { review, selection, notify } = toolbox.workspace;
  const items = blockChoices(review.records.value).map(([id, label]): ListItem => ({
    key: id,
    label,
    icon: ICONS.stamp,
    isSelected: annotate.mode.value === 'stamp' && annotate.block.value === id,
    actions: review.records.value.has(id) ? [removeAction(toolbox, { id })] : [],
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
      void defineBlock(desk).catch((error: unknown) => notify(`No block was made: ${messageOf(error)}.`)),
  };
  return [
    { kind: 'list', label: 'Blocks', isTree: false, items },
    { kind: 'buttons', label: 'Blocks', actions: [define] },
  ];
}

/** The selected elements alone, seen as the open drawing looks, about their middle. */
async function defineBlock({
  toolbox: { workspace },
  drawing,
  projections,
  annotate,
}: DrawingEditor): Promise<void> {
  const sceneState = workspace.scene.committed.value;
  const selected = workspace.selection.elements.value;
  const solids = [...sceneState.revision.withContents(selected)].filter(
    (element) => sceneState.isSolid(element) && sceneState.isVisible(element),
  );
  const box = sceneState.boxAround(solids);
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
  const { visible, minor } = await projections.project(
    jobFor(sceneState, framing, solids),
    () => undefined,
    new AbortController().signal,
  );
  const paths = [...visible, ...minor].map((points) =>
    points.map(([x, y]): Vec2 => [Number(x.toFixed(5)), Number(y.toFixed(5))]),
  );
  const [id] = workspace.review
    .run({ type: 'block', name: sceneState.revision.labelOf(selected[0]!).slice(0, 255), paths })
    .keys();
  annotate.block.value = id!;
}
