import { determinant } from '../../../geometry/math/transform';
import { volumeOf } from '../../../geometry/mesh/volume';
import { InputError } from '../../../ifc/input-error';
import { formatVolume } from '../../../model/text/format-quantity';
import { leaderIfc, pointOf } from '../../markup';
import { AT_ONE_SPOT, hitOf, leaderAt } from '../kind-parts';
import type { MeasurementKind } from '../measurement-kind';
import { solidOf } from '../whole-solid';

export const volume: MeasurementKind = {
  ...AT_ONE_SPOT,
  label: 'Volume',
  order: 100,
  validate: (data) => (data.volume ? undefined : 'a volume needs "volume"'),
  steps: [{ picks: 'element', hint: 'Pick the element whose volume you want.' }],
  measure(picks, sceneState) {
    const { element, point } = hitOf(picks, 0);
    const cubicMetres = volumeOf(solidOf(sceneState, element).fragments);
    if (!cubicMetres)
      throw new InputError(
        `${sceneState.revision.labelOf(element)} has no volume, since its surface is not closed.`,
      );
    return { points: [point], volume: cubicMetres };
  },
  whenPointMoves: 'refused',
  follow: (data, { motion }) => ({ volume: (data.volume ?? 0) * Math.abs(determinant(motion)) }),
  format: (data, units) => formatVolume(data.volume ?? 0, units),
  details: () => '',
  csvValue: (data) => [data.volume ?? 0, 'm³'],
  shapes: (data, text) => [leaderAt(pointOf(data, 0), text)],
  toIfc: (data) => leaderIfc('Volume', pointOf(data, 0)),
};
