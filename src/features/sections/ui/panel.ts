import { isLevel } from '../../../geometry/math/plane';
import { dot, X_AXIS, Y_AXIS } from '../../../geometry/math/vector';
import type { Toolbox } from '../../../interaction/toolbox';
import type { Workspace } from '../../../interaction/workspace';
import { formatLength, formatLevel } from '../../../model/text/format-quantity';
import { MOST_SECTIONS } from '../../../review/scene/clipping';
import { removeAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import { type Action, choicesFor, type ListItem, type Panel, type Row } from '../../../ui/panel';
import type { ClipRecord, SectionTool } from './tool';

export function sectionsPanel(tool: SectionTool, toolbox: Toolbox): Panel {
  const { workspace } = toolbox;
  return {
    title: 'Sections',
    icon: ICONS.section,
    rows(): Row[] {
      const planes = tool.all.value.filter(({ type }) => type === 'section');
      const items = tool.all.value.map((cutter): ListItem => ({
        key: cutter.id,
        label: cutter.type === 'section' ? `Section ${planes.indexOf(cutter) + 1}` : 'Section box',
        detail: cutter.isOff ? 'off' : whereIs(cutter, workspace),
        icon: cutter.type === 'section' ? ICONS.section : ICONS.block,
        isSelected: toolbox.toolName.value === 'section' && cutter === tool.current.value,
        isDimmed: cutter.isOff ?? false,
        actions: [switchFor(tool, cutter), removeAction(toolbox, cutter)],
        choose: () => (toolbox.use('section'), tool.choose(cutter.id)),
      }));
      const box = (to: Parameters<typeof tool.fitBox>[0], label: string, unavailable?: string): Action => ({
        label,
        unavailable,
        run: () => (toolbox.use('section'), tool.fitBox(to)),
      });
      const boxes = [
        box(
          'selection',
          'Box the selection',
          workspace.selection.elements.value.length > 0 ? undefined : 'Select something first.',
        ),
        box('storey', 'Box the storey'),
        box('model', 'Box it all'),
      ];
      return [
        items.length > 0
          ? { kind: 'list', label: 'Sections', isTree: false, items }
          : { kind: 'text', text: 'Cut the building open with a plane or a box.' },
        { kind: 'buttons', label: 'New section', actions: [addition(tool, toolbox), ...boxes] },
      ];
    },
  };
}

/** The section tool's own options. */
export function sectionRows(tool: SectionTool, toolbox: Toolbox): Row[] {
  const { workspace, dragger } = toolbox;
  const current = tool.isAdding.value ? undefined : tool.current.value;
  const placing: Row[] = [
    {
      kind: 'menu',
      label: 'Cut',
      actions: choicesFor(tool.method, [
        ['face', 'Along a face'],
        ['hand', 'Sweeping'],
      ]),
    },
    {
      kind: 'buttons',
      label: 'Place',
      actions: [
        { label: 'Plan', run: () => tool.cutPlan() },
        { label: 'Across X', run: () => tool.cutAcross(X_AXIS) },
        { label: 'Across Y', run: () => tool.cutAcross(Y_AXIS) },
      ],
    },
  ];
  if (!current) return placing;
  const modes: Row = {
    kind: 'menu',
    label: 'Handles',
    actions: choicesFor(tool.mode, [
      ['face', 'Push'],
      ['translate', 'Shift'],
      ['rotate', 'Turn'],
    ]),
  };
  const common = [switchFor(tool, current), removeAction(toolbox, current)];
  const where: Row = {
    kind: 'field',
    name: current.type === 'section' ? 'Cut at' : 'Size',
    value: whereIs(current, workspace),
  };
  if (current.type === 'section-box')
    return [modes, { kind: 'buttons', label: 'Section', actions: common }, where];
  const step = dragger.settings.length.value;
  const actions = [
    { label: 'Flip', icon: ICONS.flip, run: () => tool.flip(current) },
    { label: 'Nudge in', icon: ICONS.down, run: () => tool.nudge(current, step) },
    { label: 'Nudge out', icon: ICONS.up, run: () => tool.nudge(current, -step) },
  ];
  return [...placing, modes, { kind: 'buttons', label: 'Section', actions: [...actions, ...common] }, where];
}

const addition = (tool: SectionTool, toolbox: Toolbox): Action => ({
  label: 'Add a plane',
  icon: ICONS.add,
  isOn: tool.isAdding.value,
  unavailable: tool.isFull ? `A review holds at most ${MOST_SECTIONS} planes.` : undefined,
  run() {
    toolbox.use('section');
    tool.isAdding.value = true;
  },
});

const switchFor = (tool: SectionTool, cutter: ClipRecord): Action => ({
  label: cutter.isOff ? 'Switch on' : 'Switch off',
  icon: cutter.isOff ? ICONS.show : ICONS.hide,
  run: () => tool.toggle(cutter),
});

function whereIs(cutter: ClipRecord, { models, settings }: Workspace): string {
  const units = settings.units.value;
  if (cutter.type === 'section-box') return cutter.size.map((side) => formatLength(side, units)).join(' × ');
  const { origin, normal } = cutter;
  const storey = models[0]?.storeyAt(origin[2])?.element.name;
  if (isLevel(cutter)) return formatLevel(origin[2], units) + (storey ? `, ${storey}` : '');
  const axis = [X_AXIS, Y_AXIS].findIndex((each) => Math.abs(dot(each, normal)) > 1 - 1e-9);
  return axis >= 0
    ? `${'XY'[axis]} ${formatLevel(origin[axis]!, units)}`
    : normal[2] === 0
      ? 'an angle'
      : 'a slope';
}
