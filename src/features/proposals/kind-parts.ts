import * as z from 'zod/mini';
import { itemAt } from '../../geometry/math/lists';
import { type PlaneFrame, planeFrameOf } from '../../geometry/math/plane';
import { translation } from '../../geometry/math/transform';
import { lerp, normalize, subtract, type Vec2, type Vec3, ZERO } from '../../geometry/math/vector';
import type { Profile, Solid } from '../../geometry/mesh/solid';
import { sweepAlong } from '../../geometry/mesh/sweep';
import { InputError } from '../../ifc/input-error';
import { capitalised } from '../../model/text/words';
import { EXPECTS_SIZE } from '../../review/command-errors';
import { point, size } from '../../review/values';
import type { PlacedSolids, PointParameter, ShapePicking, SizeParameter } from './shape-kind';

// These are the pieces that several kinds of shape share.

export const MOST_SHAPE_POINTS = 500;

/** In metres. A radius changes in finer steps than a wall's place. */
export const RADIUS_STEP = 0.005;
/** In metres. A wall's thickness and a duct's sides change in these steps. */
export const THICKNESS_STEP = 0.01;

export const pointInPlan = ([x, y]: Vec3): Vec2 => [x, y];

/** Rounds a length to a nanometre, which removes the noise of floating-point arithmetic. */
export const tidyLength = (metres: number): number => Number(metres.toFixed(9));

export const verticalExtrusion = (profile: Profile, height: number, at = ZERO): Solid => ({
  kind: 'extrusion',
  axes: translation(at),
  profile,
  along: [0, 0, height],
});

/** The parameter for a field of the shape that holds a length. */
export function sizeParameter<Field extends string, Shape extends Record<Field, number>>(
  shape: Shape,
  field: Field,
  handle: Pick<SizeParameter<Shape>, 'at' | 'along' | 'step'>,
): SizeParameter<Shape> {
  return {
    ...handle,
    name: capitalised(field),
    metres: shape[field],
    withSize: (metres) => ({ ...shape, [field]: metres }),
  };
}

/** The picking of a shape that two points on one level give. */
export const TWO_LEVEL_POINTS = {
  fewestPoints: 2,
  mostPoints: 2,
  isLoop: false,
  clearance: undefined,
} satisfies Partial<ShapePicking<unknown>>;

/** A shape whose profile is swept along a path. */
interface SweptShape {
  readonly path: readonly Vec3[];
  readonly bend?: number | undefined;
}

export const sweepPath = z.readonly(z.array(point).check(z.minLength(2), z.maxLength(MOST_SHAPE_POINTS)));

/** The radius of the centre line in a bend. It shrinks where the path leaves less free space. */
export const bendRadius = z.optional(size);

export const EXPECTS_SWEEP = {
  path: `a list of 2 to ${MOST_SHAPE_POINTS} points, [x, y, z] in metres`,
  bend: EXPECTS_SIZE,
};

/** The picking of a path of any number of points. */
export const ALONG_A_PATH = {
  hints: [
    'Pick where it starts.',
    'Pick the next point.',
    'Pick the next point, or the last again to finish.',
  ],
  fewestPoints: 2,
  mostPoints: Infinity,
  isLoop: false,
} satisfies Partial<ShapePicking<unknown>>;

/** `usualBend` is the radius of the bends where the shape gives none. */
export function sweptSolids({ path, bend }: SweptShape, profile: Profile, usualBend: number): PlacedSolids {
  const start = itemAt(path, 0);
  const localPath = path.map((each) => subtract(each, start));
  const swept = sweepAlong(localPath, profile, bend ?? usualBend);
  if ('tooTightAt' in swept) {
    throw new InputError(`the path has no room for its bend at point ${swept.tooTightAt + 1}`);
  }
  return { axes: translation(start), solids: swept };
}

/** The cross-section halfway along the path's first segment, where the handles for the profile stand. */
export function firstCrossSection({ path }: SweptShape): PlaneFrame {
  const first = itemAt(path, 0);
  const second = itemAt(path, 1);
  return planeFrameOf({ origin: lerp(first, second, 0.5), normal: normalize(subtract(second, first)) });
}

export function pathParameters<Shape extends SweptShape>(shape: Shape): PointParameter<Shape>[] {
  return shape.path.map((at, index) => ({
    name: `Point ${index + 1}`,
    at,
    hasHeightHandle: true,
    withPoint: (moved) => ({ ...shape, path: shape.path.with(index, moved) }),
  }));
}
