import { partsOf } from '../drawing/markup-pieces';
import type { Toolbox } from '../interaction/toolbox';
import { METHODS } from '../interaction/tools/measure-kinds';
import { INK_COLORS } from '../review/markup-changes';
import type { MeasurementKind } from '../review/markups';
import { choicesFor, type Action, type Row } from './description';
import { ICONS } from './icons';
import { slopeChoices } from './settings-panel';

/** As in SketchUp. */
const LOCK_KEYS = { x: 'ArrowRight', y: 'ArrowLeft', z: 'ArrowUp' } as const;

export const lockActions = ({ tools: { measure }, toolName }: Toolbox): Action[] =>
  (['x', 'y', 'z'] as const).map((axis) => ({
    label: `Lock ${axis.toUpperCase()}`,
    shortcut: LOCK_KEYS[axis],
    isOn: measure.lock.value === axis,
    unavailable: toolName.value === 'measure' ? undefined : 'That is for measuring.',
    run: () => void (measure.lock.value = measure.lock.value === axis ? undefined : axis),
  }));

export function measureRows(toolbox: Toolbox): Row[] {
  const tool = toolbox.tools.measure;
  const { settings, markups } = toolbox.workspace;
  const kinds = Object.entries(METHODS).map(([kind, { label }]) => [kind as MeasurementKind, label] as const);
  const rows: Row[] = [
    { kind: 'menu', label: 'Kind', actions: choicesFor(tool.kind, kinds, (kind) => tool.use(kind)) },
  ];
  if (tool.kind.value === 'slope')
    rows.push({ kind: 'choice', label: 'As', actions: slopeChoices(settings) });
  if (tool.joinsPoints) {
    const typed = {
      label: 'Length',
      icon: ICONS.exact,
      unavailable: tool.hasStarted ? undefined : 'Pick a point first.',
      run: () => tool.askForValue(),
    };
    const finish = {
      label: 'Finish',
      icon: ICONS.confirm,
      unavailable: tool.canFinish ? undefined : 'Pick more points first.',
      run: () => tool.finish(),
    };
    rows.push({
      kind: 'buttons',
      label: 'Points',
      actions: [...lockActions(toolbox), typed, ...(METHODS[tool.kind.value].fewest ? [finish] : [])],
    });
  }
  const last = markups.value.at(-1);
  const parts =
    last?.type === 'measurement' &&
    last.kind === tool.kind.value &&
    last.kind !== 'polyline' &&
    partsOf(last, settings.units.value);
  return parts ? [...rows, { kind: 'field', name: 'Last', value: parts }] : rows;
}

export function drawRows({ tools: { draw } }: Toolbox): Row[] {
  const kinds = choicesFor(draw.kind, [
    ['surface', 'On surfaces'],
    ['space', 'In the air'],
    ['arrow', 'Arrow'],
    ['cloud', 'Cloud'],
  ]);
  const inks = choicesFor(
    draw.color,
    Object.entries(INK_COLORS).map(([name, color]) => [color, name]),
  );
  return [
    { kind: 'choice', label: 'Draw', actions: kinds },
    { kind: 'menu', label: 'Ink', actions: inks },
  ];
}

/** In a headset the trigger takes the picture. */
export const issueRows = ({ tools: { issue }, workspace }: Toolbox): Row[] =>
  workspace.isImmersed.value
    ? []
    : [
        {
          kind: 'buttons',
          label: 'Issue',
          actions: [{ label: 'Take the picture', icon: ICONS.camera, run: () => issue.shoot() }],
        },
      ];
