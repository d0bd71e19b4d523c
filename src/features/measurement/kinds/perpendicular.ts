import { signedDistance } from '../../../geometry/math/plane';
import { addScaled } from '../../../geometry/math/vector';
import { InputError } from '../../../ifc/input-error';
import { pointOf, SHORTEST_SEGMENT } from '../../markup';
import { hitOf, pickedPoints, pointStep, straightLength } from '../kind-parts';
import type { MeasurementKind } from '../measurement-kind';

/** Its points are the foot on the face, and the point that was measured to. */
export const perpendicular: MeasurementKind = {
  ...straightLength('Perpendicular'),
  label: 'From a face',
  order: 50,
  steps: [
    { picks: 'face', hint: 'Pick the face to measure square from.' },
    pointStep('Pick the point to measure to.'),
  ],
  joins: 'nothing',
  measure(picks) {
    const face = hitOf(picks, 0);
    const target = pointOf(pickedPoints(picks), 1);
    const height = signedDistance({ origin: face.point, normal: face.normal }, target);
    if (Math.abs(height) < SHORTEST_SEGMENT)
      throw new InputError('That point lies in the plane of the face.');
    return { points: [addScaled(target, face.normal, -height), target] };
  },
  whenPointMoves: 'becomes distance',
};
