import type { Dragger } from '../../../interaction/manipulation/dragger';
import type { Toolbox } from '../../../interaction/toolbox';
import { dragActions } from '../../../ui/actions';
import { choicesFor, type Row } from '../../../ui/panel';
import type { Gizmo } from './gizmo';

const LENGTHS = [0.01, 0.05, 0.1, 0.5].map((step) => [step, `${step * 1000} mm`] as const);
const ANGLES = [1, 5, 15, 45].map((step) => [step, `${step}°`] as const);
const FACTORS = [0.01, 0.05, 0.1, 0.25].map((step) => [step, `${step * 100}%`] as const);

/** The settings of the move, rotate, scale and resize tools. */
export function gizmoRows(toolbox: Toolbox, gizmo: Gizmo): Row[] {
  const { dragger } = toolbox;
  const mode = gizmo.mode.value;
  const spaces = choicesFor(gizmo.space, [
    ['world', 'World'],
    ['local', 'Local'],
  ]);
  const pivots = choicesFor(
    gizmo.pivot,
    [
      ['centre', 'Centre'],
      ['origins', 'Each origin'],
      ['point', 'Picked point'],
    ],
    (pivot) => gizmo.usePivot(pivot),
  );
  const slides = mode === 'translate' || mode === 'face';
  return [
    { kind: 'buttons', label: 'Dragging', actions: dragActions(toolbox) },
    stepRow(dragger, mode === 'rotate' ? 'degrees' : mode === 'scale' ? 'factor' : 'length'),
    ...(slides ? [snapRow(dragger)] : []),
    { kind: 'menu', label: 'Axes', actions: spaces },
    ...(mode === 'face' ? [] : [{ kind: 'menu', label: 'Pivot', actions: pivots } as const]),
  ];
}

function stepRow({ settings }: Dragger, of: 'length' | 'degrees' | 'factor'): Row {
  const actions = choicesFor(
    settings[of],
    { length: LENGTHS, degrees: ANGLES, factor: FACTORS }[of],
    (step) => {
      settings[of].value = step;
      settings.usesSteps.value = true;
    },
  );
  return { kind: 'menu', label: 'Step', actions };
}

function snapRow({ settings }: Dragger): Row {
  const actions = choicesFor(settings.target, [
    ['nothing', 'Nothing'],
    ['elements', 'Elements'],
    ['surfaces', 'Surfaces'],
  ]);
  return { kind: 'menu', label: 'Snap to', actions };
}
