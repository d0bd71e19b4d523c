import * as z from 'zod/mini';
import { itemAt } from '../../../geometry/math/lists';
import { type Loop, loopArea, loopContains, loopsCross } from '../../../geometry/math/polygon';
import { translation } from '../../../geometry/math/transform';
import { lerp, UP } from '../../../geometry/math/vector';
import { InputError } from '../../../ifc/input-error';
import { EXPECTS_SIZE } from '../../../review/command-errors';
import { coordinate, flatPoint, size, SMALLEST_SIZE } from '../../../review/values';
import { MOST_SHAPE_POINTS, pointInPlan, sizeParameter, verticalExtrusion } from '../kind-parts';
import type { PointParameter, ShapeKind } from '../shape-kind';

const MOST_HOLES = 50;

const loopSchema = z.readonly(z.array(flatPoint).check(z.minLength(3), z.maxLength(MOST_SHAPE_POINTS)));

const schema = z.strictObject({
  kind: z.literal('outline'),
  points: loopSchema,
  holes: z.optional(z.readonly(z.array(loopSchema).check(z.maxLength(MOST_HOLES)))),
  level: coordinate,
  height: size,
});

type OutlineShape = z.infer<typeof schema>;

function refuseInvalidProfile(outer: Loop, holes: readonly Loop[]): void {
  const loops = [outer, ...holes];
  if (loops.some((loop) => loopArea(loop) < SMALLEST_SIZE ** 2) || loopsCross(loops)) {
    throw new InputError('the outline crosses itself or a hole, or has no area');
  }
  for (const hole of holes) {
    // No loops cross, so one corner tells where a whole hole lies.
    const corner = itemAt(hole, 0);
    const isInOtherHole = holes.some((other) => other !== hole && loopContains(other, corner));
    if (!loopContains(outer, corner) || isInOtherHole) {
      throw new InputError('a hole lies outside the outline, or in another hole');
    }
  }
}

function cornerParameters(shape: OutlineShape): PointParameter<OutlineShape>[] {
  const { points, holes = [], level, height } = shape;
  const cornersOf = (name: string, loop: Loop, withLoop: (changed: Loop) => OutlineShape) =>
    loop.map((corner, index): PointParameter<OutlineShape> => ({
      name: `${name} ${index + 1}`,
      at: [...corner, level + height],
      withPoint: (moved) => withLoop(loop.with(index, pointInPlan(moved))),
    }));
  const outerCorners = cornersOf('Corner', points, (loop) => ({ ...shape, points: loop }));
  const holeCorners = holes.flatMap((hole, index) =>
    cornersOf(`Hole ${index + 1} corner`, hole, (loop) => ({ ...shape, holes: holes.with(index, loop) })),
  );
  return [...outerCorners, ...holeCorners];
}

export const outline: ShapeKind<OutlineShape> = {
  label: 'Outline',
  icon: 'outline',
  order: 30,
  schema,
  expected: {
    points: `a list of 3 to ${MOST_SHAPE_POINTS} points, [x, y] in metres`,
    holes: `a list of up to ${MOST_HOLES} outlines, each of 3 to ${MOST_SHAPE_POINTS} points [x, y]`,
    level: 'a height in metres',
    height: EXPECTS_SIZE,
  },
  ifcClass: 'IfcBuildingElementProxy',
  canStretch: true,
  picking: {
    hints: [
      'Pick the first corner.',
      'Pick the next corner.',
      'Pick the next corner.',
      'Pick the next corner, or the first to finish.',
    ],
    fewestPoints: 3,
    mostPoints: Infinity,
    isLoop: true,
    clearance: undefined,
    shapeFrom: (points) => ({
      kind: 'outline',
      points: points.map(pointInPlan),
      level: points[0][2],
      height: 0.2,
    }),
  },
  holes: { add: (shape, hole) => ({ ...shape, holes: [...(shape.holes ?? []), hole] }) },
  solids(shape) {
    const [x, y] = itemAt(shape.points, 0);
    const toLocal = (loop: Loop): Loop => loop.map(([u, v]) => [u - x, v - y]);
    const outer = toLocal(shape.points);
    const holes = (shape.holes ?? []).map(toLocal);
    refuseInvalidProfile(outer, holes);
    return {
      axes: translation([x, y, shape.level]),
      solids: [verticalExtrusion({ kind: 'polygon', outer, holes }, shape.height)],
    };
  },
  parameters(shape) {
    const top = shape.level + shape.height;
    const middleOfFirstEdge = lerp([...itemAt(shape.points, 0), top], [...itemAt(shape.points, 1), top], 0.5);
    return [sizeParameter(shape, 'height', { at: middleOfFirstEdge, along: UP }), ...cornerParameters(shape)];
  },
};
