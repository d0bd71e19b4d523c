import * as z from 'zod/mini';
import { addScaled } from '../../../geometry/math/vector';
import { EXPECTS_SIZE } from '../../../review/command-errors';
import { size } from '../../../review/values';
import {
  ALONG_A_PATH,
  bendRadius,
  EXPECTS_SWEEP,
  firstCrossSection,
  pathParameters,
  sizeParameter,
  sweepPath,
  sweptSolids,
  THICKNESS_STEP,
} from '../kind-parts';
import type { ShapeKind } from '../shape-kind';

const schema = z.strictObject({
  kind: z.literal('duct'),
  path: sweepPath,
  width: size,
  height: size,
  bend: bendRadius,
});

export const duct: ShapeKind<z.infer<typeof schema>> = {
  label: 'Duct',
  icon: 'duct',
  order: 70,
  schema,
  expected: { ...EXPECTS_SWEEP, width: EXPECTS_SIZE, height: EXPECTS_SIZE },
  ifcClass: 'IfcDuctSegment',
  canStretch: true,
  picking: {
    ...ALONG_A_PATH,
    clearance: 0.25,
    shapeFrom: (path) => ({ kind: 'duct', path, width: 0.4, height: 0.25 }),
  },
  holes: undefined,
  solids(shape) {
    const { width, height } = shape;
    return sweptSolids(shape, { kind: 'rectangle', width, height }, Math.max(width, height));
  },
  parameters(shape) {
    const { origin, right, up } = firstCrossSection(shape);
    const side = addScaled(origin, right, shape.width / 2);
    const top = addScaled(origin, up, shape.height / 2);
    return [
      sizeParameter(shape, 'width', { at: side, along: right, step: THICKNESS_STEP }),
      sizeParameter(shape, 'height', { at: top, along: up, step: THICKNESS_STEP }),
      ...pathParameters(shape),
    ];
  },
};
