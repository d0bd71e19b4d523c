import type { Dragger } from '../../../interaction/manipulation/dragger';
import type { GizmoMode } from '../../../interaction/manipulation/gizmo-handles';
import type { Toolbox } from '../../../interaction/toolbox';
import { dragActions } from '../../../ui/actions';
import { choiceActions, type Row } from '../../../ui/panel';
import type { Gizmo } from './gizmo';

const STEP_CHOICES = {
  length: [0.01, 0.05, 0.1, 0.5].map((step) => [step, `${step * 1000} mm`] as const),
  degrees: [1, 5, 15, 45].map((step) => [step, `${step}°`] as const),
  factor: [0.01, 0.05, 0.1, 0.25].map((step) => [step, `${step * 100}%`] as const),
};

type StepQuantity = keyof typeof STEP_CHOICES;

const STEP_QUANTITIES: Record<GizmoMode, StepQuantity> = {
  translate: 'length',
  rotate: 'degrees',
  scale: 'factor',
  face: 'length',
};

/** Gives the options of the move, rotate, scale and resize tools. */
export function gizmoRows(toolbox: Toolbox, gizmo: Gizmo): Row[] {
  const { dragger } = toolbox;
  const mode = gizmo.mode.value;
  const rows: Row[] = [
    { kind: 'buttons', label: 'Dragging', actions: dragActions(toolbox) },
    stepRow(dragger, STEP_QUANTITIES[mode]),
  ];
  if (mode === 'translate' || mode === 'face') rows.push(snapRow(dragger));
  rows.push(orientationRow(gizmo));
  if (mode !== 'face') rows.push(pivotRow(gizmo));
  return rows;
}

function stepRow({ settings }: Dragger, quantity: StepQuantity): Row {
  const actions = choiceActions(settings[quantity], STEP_CHOICES[quantity], (step) => {
    settings[quantity].value = step;
    settings.usesSteps.value = true;
  });
  return { kind: 'menu', label: 'Step', actions };
}

function snapRow({ settings }: Dragger): Row {
  const actions = choiceActions(settings.target, [
    ['nothing', 'Nothing'],
    ['elements', 'Elements'],
    ['surfaces', 'Surfaces'],
  ]);
  return { kind: 'menu', label: 'Snap to', actions };
}

function orientationRow(gizmo: Gizmo): Row {
  const actions = choiceActions(gizmo.orientation, [
    ['world', 'World'],
    ['local', 'Local'],
  ]);
  return { kind: 'menu', label: 'Axes', actions };
}

function pivotRow(gizmo: Gizmo): Row {
  const pivots = [
    ['centre', 'Centre'],
    ['origins', 'Each origin'],
    ['point', 'Picked point'],
  ] as const;
  return {
    kind: 'menu',
    label: 'Pivot',
    actions: choiceActions(gizmo.pivot, pivots, (pivot) => gizmo.usePivot(pivot)),
  };
}
