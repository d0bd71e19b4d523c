import { MODEL_TEXT_HEIGHT } from '../../../formats/plot/annotation-primitives';
import { addScaled, X_AXIS } from '../../../geometry/math/vector';
import { formatLevel } from '../../../model/text/format-quantity';
import { pointOf } from '../../markup';
import { AT_ONE_SPOT, pickedPoints, pointStep } from '../kind-parts';
import type { MeasurementKind } from '../measurement-kind';

export const level: MeasurementKind = {
  ...AT_ONE_SPOT,
  label: 'Level',
  order: 80,
  validate: () => undefined,
  steps: [pointStep('Pick the spot whose level you want.')],
  measure: pickedPoints,
  whenPointMoves: 'stays',
  format: (data, units) => formatLevel(pointOf(data, 0)[2], units),
  details: () => '',
  csvValue: (data) => [pointOf(data, 0)[2], 'm'],
  shapes: (data, text) => [{ kind: 'level', points: [pointOf(data, 0)], text }],
  toIfc(data) {
    const at = pointOf(data, 0);
    return {
      name: 'Level',
      objectType: 'PLAN_LEVEL',
      curves: [[at, addScaled(at, X_AXIS, 4 * MODEL_TEXT_HEIGHT)]],
    };
  },
};
