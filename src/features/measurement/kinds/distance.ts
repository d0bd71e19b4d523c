import { pickedPoints, pointStep, straightLength } from '../kind-parts';
import type { MeasurementKind } from '../measurement-kind';

export const distance: MeasurementKind = {
  ...straightLength('Measurement'),
  label: 'Distance',
  order: 10,
  steps: [
    pointStep('Pick the first point. It snaps to corners and edges.'),
    pointStep('Pick the second point, or type a length.'),
  ],
  joins: 'points',
  measure: pickedPoints,
  whenPointMoves: 'stays',
};
