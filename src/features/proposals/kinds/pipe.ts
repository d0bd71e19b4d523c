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
  RADIUS_STEP,
  sizeParameter,
  sweepPath,
  sweptSolids,
} from '../kind-parts';
import type { ShapeKind } from '../shape-kind';

const schema = z.strictObject({ kind: z.literal('pipe'), path: sweepPath, radius: size, bend: bendRadius });

export const pipe: ShapeKind<z.infer<typeof schema>> = {
  label: 'Pipe',
  icon: 'pipe',
  order: 60,
  schema,
  expected: { ...EXPECTS_SWEEP, radius: EXPECTS_SIZE },
  ifcClass: 'IfcPipeSegment',
  canStretch: false,
  picking: { ...ALONG_A_PATH, clearance: 0.1, shapeFrom: (path) => ({ kind: 'pipe', path, radius: 0.05 }) },
  holes: undefined,
  solids: (shape) => sweptSolids(shape, { kind: 'circle', radius: shape.radius }, 2 * shape.radius),
  parameters(shape) {
    const { origin, up } = firstCrossSection(shape);
    const top = addScaled(origin, up, shape.radius);
    return [
      sizeParameter(shape, 'radius', { at: top, along: up, step: RADIUS_STEP }),
      ...pathParameters(shape),
    ];
  },
};
