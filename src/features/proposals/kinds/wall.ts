import * as z from 'zod/mini';
import { WORLD_AXES } from '../../../geometry/math/axes';
import { orthonormalAxes } from '../../../geometry/math/transform';
import {
  addScaled,
  cross,
  length,
  lerp,
  normalize,
  subtract,
  UP,
  type Vec3,
} from '../../../geometry/math/vector';
import { InputError } from '../../../ifc/input-error';
import { EXPECTS_POINT, EXPECTS_SIZE } from '../../../review/command-errors';
import { point, size, SMALLEST_SIZE } from '../../../review/values';
import { sizeParameter, THICKNESS_STEP, TWO_LEVEL_POINTS, verticalExtrusion } from '../kind-parts';
import type { ShapeKind } from '../shape-kind';

const schema = z.strictObject({
  kind: z.literal('wall'),
  from: point,
  to: point,
  thickness: size,
  height: size,
});

export const wall: ShapeKind<z.infer<typeof schema>> = {
  label: 'Wall',
  icon: 'wall',
  order: 20,
  schema,
  expected: { from: EXPECTS_POINT, to: EXPECTS_POINT, thickness: EXPECTS_SIZE, height: EXPECTS_SIZE },
  ifcClass: 'IfcWall',
  canStretch: true,
  picking: {
    ...TWO_LEVEL_POINTS,
    hints: ['Pick where the wall starts.', 'Pick where it ends.'],
    shapeFrom: ([from, to]) => ({ kind: 'wall', from, to, thickness: 0.15, height: 2.6 }),
  },
  holes: undefined,
  solids({ from, to, thickness, height }) {
    const [x, y] = subtract(to, from);
    const width = length([x, y, 0]);
    if (width < SMALLEST_SIZE) throw new InputError('the wall’s ends are the same point in plan');
    return {
      axes: orthonormalAxes({ ...WORLD_AXES, origin: from, x: [x, y, 0], z: UP }),
      solids: [verticalExtrusion({ kind: 'rectangle', width, height: thickness }, height, [width / 2, 0, 0])],
    };
  },
  parameters(shape) {
    const { from, height, thickness } = shape;
    const to: Vec3 = [shape.to[0], shape.to[1], from[2]];
    const middle = lerp(from, to, 0.5);
    const across = normalize(cross(UP, subtract(to, from)));
    const middleOfFace = addScaled(addScaled(middle, UP, height / 2), across, thickness / 2);
    return [
      sizeParameter(shape, 'height', { at: addScaled(middle, UP, height), along: UP }),
      sizeParameter(shape, 'thickness', { at: middleOfFace, along: across, step: THICKNESS_STEP }),
      { name: 'Start', at: from, withPoint: (moved) => ({ ...shape, from: moved }) },
      { name: 'End', at: to, withPoint: (moved) => ({ ...shape, to: moved }) },
    ];
  },
};
