import { pointFromLocal } from '../../../geometry/math/axes';
import { roundToNanometre } from '../../../geometry/math/vector';
import type { LoadedModel } from '../../../model/model';
import { formatLength, formatOffset } from '../../../model/text/format-quantity';
import { leaderIfc, pointOf } from '../../markup';
import { AT_ONE_SPOT, leaderAt, pickedPoints, pointStep } from '../kind-parts';
import type { MeasurementData, MeasurementKind } from '../measurement-kind';

function withMapPoint(data: MeasurementData, models: readonly LoadedModel[]): MeasurementData {
  const mapAxes = models[0]?.georeference.mapAxes;
  return mapAxes ? { ...data, onMap: roundToNanometre(pointFromLocal(mapAxes, pointOf(data, 0))) } : data;
}

export const coordinates: MeasurementKind = {
  ...AT_ONE_SPOT,
  label: 'Coordinates',
  order: 90,
  validate: () => undefined,
  steps: [pointStep('Pick the point whose coordinates you want.')],
  measure: (picks, { models }) => withMapPoint(pickedPoints(picks), models),
  whenPointMoves: 'refused',
  follow: (data, { points, models }) => (data.onMap ? withMapPoint({ points }, models) : {}),
  format(data, units) {
    const axisNames = data.onMap ? 'ENH' : 'XYZ';
    return (data.onMap ?? pointOf(data, 0))
      .map((value, axis) => `${axisNames.charAt(axis)} ${formatLength(value, units)}`)
      .join('\n');
  },
  details: (data, units) => (data.onMap ? `In the project: ${formatOffset(pointOf(data, 0), units)}` : ''),
  csvValue: () => undefined,
  shapes: (data, text) => [leaderAt(pointOf(data, 0), text)],
  toIfc: (data) => leaderIfc('Coordinates', pointOf(data, 0)),
};
