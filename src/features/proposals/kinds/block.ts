import * as z from 'zod/mini';
import { translation } from '../../../geometry/math/transform';
import { addScaled, roundToNanometre, subtract, UP, X_AXIS, Y_AXIS } from '../../../geometry/math/vector';
import { EXPECTS_POINT } from '../../../review/command-errors';
import { point, size } from '../../../review/values';
import { TWO_LEVEL_POINTS, verticalExtrusion } from '../kind-parts';
import type { ShapeKind } from '../shape-kind';

const schema = z.strictObject({
  kind: z.literal('block'),
  corner: point,
  size: z.readonly(z.tuple([size, size, size])),
});

const SIDES = [
  { name: 'Length', axis: 0, along: X_AXIS },
  { name: 'Width', axis: 1, along: Y_AXIS },
  { name: 'Height', axis: 2, along: UP },
] as const;

export const block: ShapeKind<z.infer<typeof schema>> = {
  label: 'Block',
  icon: 'block',
  order: 10,
  schema,
  expected: { corner: EXPECTS_POINT, size: 'three lengths, each from 0.001 to 10000 metres' },
  ifcClass: 'IfcBuildingElementProxy',
  canStretch: true,
  picking: {
    ...TWO_LEVEL_POINTS,
    hints: ['Pick a corner of the block.', 'Pick the opposite corner.'],
    shapeFrom([corner, opposite]) {
      const [x, y] = subtract(opposite, corner);
      return {
        kind: 'block',
        corner: [Math.min(corner[0], opposite[0]), Math.min(corner[1], opposite[1]), corner[2]],
        size: roundToNanometre([Math.abs(x), Math.abs(y), 1]),
      };
    },
  },
  holes: undefined,
  solids(shape) {
    const [x, y, height] = shape.size;
    const solid = verticalExtrusion({ kind: 'rectangle', width: x, height: y }, height, [x / 2, y / 2, 0]);
    return { axes: translation(shape.corner), solids: [solid] };
  },
  parameters(shape) {
    const centre = addScaled(shape.corner, shape.size, 0.5);
    return SIDES.map(({ name, axis, along }) => ({
      name,
      at: addScaled(centre, along, shape.size[axis] / 2),
      along,
      metres: shape.size[axis],
      withSize: (metres) => ({
        ...shape,
        size: roundToNanometre(addScaled(shape.size, along, metres - shape.size[axis])),
      }),
    }));
  },
};
