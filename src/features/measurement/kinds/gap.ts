import { pathLength } from '../../../geometry/math/measures';
import { shortestGap } from '../../../geometry/mesh/gap';
import { InputError } from '../../../ifc/input-error';
import { SHORTEST_SEGMENT } from '../../markup';
import { hitOf, straightLength } from '../kind-parts';
import type { MeasurementKind } from '../measurement-kind';
import { solidOf } from '../whole-solid';

export const gap: MeasurementKind = {
  ...straightLength('Gap'),
  label: 'Shortest gap',
  order: 60,
  steps: [
    { picks: 'element', hint: 'Pick the first element.' },
    { picks: 'element', hint: 'Pick the second element.' },
  ],
  joins: 'nothing',
  measure(picks, sceneState) {
    const first = hitOf(picks, 0).element;
    const second = hitOf(picks, 1).element;
    if (first === second) throw new InputError('Pick another element than the first.');
    const points = shortestGap(solidOf(sceneState, first), solidOf(sceneState, second));
    if (!points || pathLength(points) < SHORTEST_SEGMENT)
      throw new InputError('There is no gap: they touch or overlap.');
    return { points };
  },
  whenPointMoves: 'becomes distance',
};
