import * as z from 'zod/mini';
import { coordinate, flatPoint, point, size } from '../../review/values';

const MOST_POINTS = 500;

const loop = z.readonly(z.array(flatPoint).check(z.minLength(3), z.maxLength(MOST_POINTS)));

const path = z.readonly(z.array(point).check(z.minLength(2), z.maxLength(MOST_POINTS)));

/** The radius of the centre line in a bend. It shrinks where the path leaves less room. */
const bend = z.optional(size);

/** What a reviewer can propose, in project coordinates. */
export const proposedShape = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('block'), corner: point, size: z.readonly(z.tuple([size, size, size])) }),
  z.strictObject({ kind: z.literal('wall'), from: point, to: point, thickness: size, height: size }),
  z.strictObject({
    kind: z.literal('outline'),
    points: loop,
    holes: z.optional(z.readonly(z.array(loop).check(z.maxLength(50)))),
    level: coordinate,
    height: size,
  }),
  z.strictObject({ kind: z.literal('cylinder'), base: point, radius: size, height: size }),
  z.strictObject({ kind: z.literal('sphere'), centre: point, radius: size }),
  z.strictObject({ kind: z.literal('pipe'), path, radius: size, bend }),
  z.strictObject({ kind: z.literal('duct'), path, width: size, height: size, bend }),
]);

export type ProposedShape = z.infer<typeof proposedShape>;

export type ShapeKind = ProposedShape['kind'];

export type ShapeOf<Kind extends ShapeKind> = Extract<ProposedShape, { kind: Kind }>;

export const SHAPE_CLASSES = {
  block: 'IfcBuildingElementProxy',
  wall: 'IfcWall',
  outline: 'IfcBuildingElementProxy',
  cylinder: 'IfcBuildingElementProxy',
  sphere: 'IfcBuildingElementProxy',
  pipe: 'IfcPipeSegment',
  duct: 'IfcDuctSegment',
} as const satisfies Record<ShapeKind, string>;
