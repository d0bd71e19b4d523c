import * as z from 'zod/mini';
import { WORLD_AXES } from '../../../geometry/math/axes';
import { translation } from '../../../geometry/math/transform';
import { addScaled, distance, roundToNanometre, UP } from '../../../geometry/math/vector';
import { EXPECTS_POINT, EXPECTS_SIZE } from '../../../review/command-errors';
import { point, size } from '../../../review/values';
import { RADIUS_STEP, sizeParameter, tidyLength, TWO_LEVEL_POINTS } from '../kind-parts';
import type { ShapeKind } from '../shape-kind';

const schema = z.strictObject({ kind: z.literal('sphere'), centre: point, radius: size });

export const sphere: ShapeKind<z.infer<typeof schema>> = {
  label: 'Sphere',
  icon: 'sphere',
  order: 50,
  schema,
  expected: { centre: EXPECTS_POINT, radius: EXPECTS_SIZE },
  ifcClass: 'IfcBuildingElementProxy',
  canStretch: false,
  picking: {
    ...TWO_LEVEL_POINTS,
    hints: ['Pick the spot that it rests on.', 'Pick a point as far away as its radius.'],
    shapeFrom([contact, rim], normal) {
      const radius = tidyLength(distance(contact, rim));
      return { kind: 'sphere', centre: roundToNanometre(addScaled(contact, normal, radius)), radius };
    },
  },
  holes: undefined,
  solids: ({ centre, radius }) => ({
    axes: translation(centre),
    solids: [{ kind: 'sphere', axes: WORLD_AXES, radius }],
  }),
  parameters(shape) {
    const top = addScaled(shape.centre, UP, shape.radius);
    return [sizeParameter(shape, 'radius', { at: top, along: UP, step: RADIUS_STEP })];
  },
};
