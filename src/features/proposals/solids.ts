import { type Axes, WORLD_AXES } from '../../geometry/math/axes';
import { type Loop, loopArea, loopContains, loopsCross } from '../../geometry/math/polygon';
import { squared, translation } from '../../geometry/math/transform';
import { length, subtract, UP, ZERO } from '../../geometry/math/vector';
import type { Profile, Solid } from '../../geometry/mesh/solid';
import { sweepAlong } from '../../geometry/mesh/sweep';
import { InputError } from '../../ifc/input-error';
import { SMALLEST_SIZE } from '../../review/values';
import type { ProposedShape, ShapeOf } from './shapes';

export interface Solids {
  /** The shape's own origin and axes. */
  readonly axes: Axes;
  /** Within those axes. */
  readonly solids: readonly Solid[];
}

const upright = (profile: Profile, height: number, at = ZERO): Solid[] => [
  { kind: 'extrusion', axes: translation(at), profile, along: [0, 0, height] },
];

/** Both the view and the IFC are made from these. Throws if the shape makes no solid. */
export function solidsOf(shape: ProposedShape): Solids {
  switch (shape.kind) {
    case 'block': {
      const [width, height, tall] = shape.size;
      const solids = upright({ kind: 'rectangle', width, height }, tall, [width / 2, height / 2, 0]);
      return { axes: translation(shape.corner), solids };
    }
    case 'wall': {
      const [x, y] = subtract(shape.to, shape.from);
      const width = length([x, y, 0]);
      if (width < SMALLEST_SIZE) throw new InputError('the wall’s ends are the same point in plan');
      return {
        axes: squared({ ...WORLD_AXES, origin: shape.from, x: [x, y, 0], z: UP }),
        solids: upright({ kind: 'rectangle', width, height: shape.thickness }, shape.height, [
          width / 2,
          0,
          0,
        ]),
      };
    }
    case 'outline':
      return extrudedOutline(shape);
    case 'cylinder':
      return {
        axes: translation(shape.base),
        solids: upright({ kind: 'circle', radius: shape.radius }, shape.height),
      };
    case 'sphere':
      return {
        axes: translation(shape.centre),
        solids: [{ kind: 'sphere', axes: WORLD_AXES, radius: shape.radius }],
      };
    case 'pipe':
      return run(shape, { kind: 'circle', radius: shape.radius }, 2 * shape.radius);
    case 'duct': {
      const { width, height } = shape;
      return run(shape, { kind: 'rectangle', width, height }, Math.max(width, height));
    }
  }
}

function extrudedOutline({ points, holes: given = [], level, height }: ShapeOf<'outline'>): Solids {
  const [x, y] = points[0]!;
  const [outer, ...holes] = [points, ...given].map((loop): Loop => loop.map(([u, v]) => [u - x, v - y])) as [
    Loop,
    ...Loop[],
  ];
  if ([outer, ...holes].some((loop) => loopArea(loop) < SMALLEST_SIZE ** 2) || loopsCross([outer, ...holes]))
    throw new InputError('the outline crosses itself or a hole, or has no area');
  const isAstray = (hole: Loop) =>
    !loopContains(outer, hole[0]!) || holes.some((other) => other !== hole && loopContains(other, hole[0]!));
  if (holes.some(isAstray)) throw new InputError('a hole lies outside the outline, or in another hole');
  return { axes: translation([x, y, level]), solids: upright({ kind: 'polygon', outer, holes }, height) };
}

function run({ path, bend }: ShapeOf<'pipe' | 'duct'>, profile: Profile, breadth: number): Solids {
  const swept = sweepAlong(
    path.map((point) => subtract(point, path[0]!)),
    profile,
    bend ?? breadth,
  );
  if ('tooTightAt' in swept)
    throw new InputError(`the path has no room for its bend at point ${swept.tooTightAt + 1}`);
  return { axes: translation(path[0]!), solids: swept };
}
