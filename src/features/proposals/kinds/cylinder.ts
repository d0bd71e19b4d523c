import * as z from 'zod/mini';
import { translation } from '../../../geometry/math/transform';
import { add, addScaled, distance, UP, X_AXIS } from '../../../geometry/math/vector';
import { EXPECTS_POINT, EXPECTS_SIZE } from '../../../review/command-errors';
import { point, size } from '../../../review/values';
import { RADIUS_STEP, sizeParameter, tidyLength, TWO_LEVEL_POINTS, verticalExtrusion } from '../kind-parts';
import type { ShapeKind } from '../shape-kind';

const schema = z.strictObject({ kind: z.literal('cylinder'), base: point, radius: size, height: size });

export const cylinder: ShapeKind<z.infer<typeof schema>> = {
  label: 'Cylinder',
  icon: 'cylinder',
  order: 40,
  schema,
  expected: { base: EXPECTS_POINT, radius: EXPECTS_SIZE, height: EXPECTS_SIZE },
  ifcClass: 'IfcBuildingElementProxy',
  canStretch: true,
  picking: {
    ...TWO_LEVEL_POINTS,
    hints: ['Pick the centre of its base.', 'Pick a point on its rim.'],
    shapeFrom: ([base, rim]) => ({
      kind: 'cylinder',
      base,
      radius: tidyLength(distance(base, rim)),
      height: 1,
    }),
  },
  holes: undefined,
  solids: ({ base, radius, height }) => ({
    axes: translation(base),
    solids: [verticalExtrusion({ kind: 'circle', radius }, height)],
  }),
  parameters(shape) {
    const { base, radius, height } = shape;
    return [
      sizeParameter(shape, 'radius', {
        at: add(base, [radius, 0, height / 2]),
        along: X_AXIS,
        step: RADIUS_STEP,
      }),
      sizeParameter(shape, 'height', { at: addScaled(base, UP, height), along: UP }),
    ];
  },
};
