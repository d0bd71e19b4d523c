import { invert } from '../../../geometry/math/transform';
import { downhillDirection, gradientOf } from '../../../geometry/math/measures';
import { addScaled, dot, length, normalize, UP, type Vec3 } from '../../../geometry/math/vector';
import { InputError } from '../../../ifc/input-error';
import { formatSlope } from '../../../model/text/format-quantity';
import { leaderIfc, pointOf } from '../../markup';
import { AT_ONE_SPOT, hitOf, leaderAt } from '../kind-parts';
import type { MeasurementData, MeasurementKind } from '../measurement-kind';

/** In metres. */
const ARROW_LENGTH = 0.6;

/** The ends of an arrow that points downhill. Undefined on a flat surface. */
function arrowOf(data: MeasurementData): [Vec3, Vec3] | undefined {
  const start = pointOf(data, 0);
  const downhill = downhillDirection(data.normal ?? UP);
  return length(downhill) > 0 ? [start, addScaled(start, downhill, ARROW_LENGTH)] : undefined;
}

export const slope: MeasurementKind = {
  ...AT_ONE_SPOT,
  label: 'Slope',
  order: 110,
  validate: ({ normal }) => (normal ? undefined : 'a slope needs "normal"'),
  steps: [{ picks: 'face', hint: 'Pick the surface whose slope you want.' }],
  measure(picks) {
    const { point, normal, isCap } = hitOf(picks, 0);
    if (isCap) throw new InputError('That is where a section cuts. Pick a real surface.');
    return { points: [point], normal };
  },
  whenPointMoves: 'refused',
  follow({ normal = UP }, { motion }) {
    // A normal is transformed by the transpose of the inverse, so that it stays square to a stretched surface.
    const { x, y, z } = invert(motion);
    return { normal: normalize([dot(x, normal), dot(y, normal), dot(z, normal)]) };
  },
  offersSlopeUnits: true,
  format: ({ normal = UP }, units) => formatSlope(gradientOf(normal), units),
  details: () => '',
  csvValue({ normal = UP }) {
    const gradient = gradientOf(normal);
    return gradient < Infinity ? [100 * gradient, '%'] : undefined;
  },
  shapes(data, text) {
    const points = arrowOf(data);
    return [points ? { kind: 'arrow', points, text } : leaderAt(pointOf(data, 0), text)];
  },
  toIfc(data) {
    const points = arrowOf(data);
    return points
      ? { name: 'Slope', objectType: 'SLOPE_PERCENT', curves: [points] }
      : leaderIfc('Slope', pointOf(data, 0));
  },
};
