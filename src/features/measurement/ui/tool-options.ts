import type { Toolbox } from '../../../interaction/toolbox';
import type { FeatureContext } from '../../../registry/feature-context';
import { kindsIn } from '../../../registry/kinds';
import { ICONS } from '../../../ui/icons';
import { type Action, choiceActions, type Row } from '../../../ui/panel';
import { slopeChoices } from '../../../ui/setting-rows';
import { markupStateOf } from '../../markup/ui';
import * as MEASUREMENT_KINDS from '../kinds';
import { measurementDetails } from '../record';
import type { MeasureTool } from './tool';

/** These are the keys that SketchUp uses. */
const LOCK_KEYS = { x: 'ArrowRight', y: 'ArrowLeft', z: 'ArrowUp' } as const;

export function lockActions(tool: MeasureTool, toolbox: Toolbox): Action[] {
  return (['x', 'y', 'z'] as const).map((axis) => ({
    label: `Lock ${axis.toUpperCase()}`,
    shortcut: LOCK_KEYS[axis],
    isOn: tool.lock.value === axis,
    unavailable: toolbox.tool === tool ? undefined : 'That is for measuring.',
    run() {
      tool.lock.value = tool.lock.value === axis ? undefined : axis;
    },
  }));
}

function pointActions(tool: MeasureTool, toolbox: Toolbox): Action[] {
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
  return [...lockActions(tool, toolbox), typed, ...(tool.isOpenEnded ? [finish] : [])];
}

export function measureRows(tool: MeasureTool, context: FeatureContext): Row[] {
  const { settings } = context.workspace;
  const kinds = kindsIn(MEASUREMENT_KINDS).map(([name, { label }]) => [name, label] as const);
  const rows: Row[] = [
    { kind: 'menu', label: 'Kind', actions: choiceActions(tool.kind, kinds, (kind) => tool.use(kind)) },
  ];
  if (tool.definition.offersSlopeUnits)
    rows.push({ kind: 'choice', label: 'As', actions: slopeChoices(settings) });
  if (tool.joinsPoints)
    rows.push({ kind: 'buttons', label: 'Points', actions: pointActions(tool, context.toolbox) });
  const last = markupStateOf(context).all.value.at(-1)?.record;
  // The details of a path list every leg, which is too long for this row.
  if (last?.type === 'measurement' && last.kind === tool.kind.value && tool.definition.joins !== 'path') {
    const value = measurementDetails(last, settings.units.value);
    if (value) rows.push({ kind: 'field', name: 'Last', value });
  }
  return rows;
}
