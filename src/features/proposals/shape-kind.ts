import { addScaled, distance, subtract, tidy, type Vec2, type Vec3 } from '../../geometry/math/vector';
import type { ProposedShape, ShapeKind } from './shapes';

/** A picked point, with the normal of the surface that it is on. */
export interface Spot {
  readonly point: Vec3;
  readonly normal: Vec3;
}

/** How one kind of shape is drawn. The sizes that no point gives start at usual values, for handles to change. */
export interface Draft {
  /** What to ask for at each point. The last is repeated, for a shape that takes any number. */
  readonly hints: readonly string[];
  /** Set where it is finished after so many points. */
  readonly points?: number;
  /** How far off a surface its points lie. Without this, they all lie level with the first. */
  readonly clearance?: number;
  shapeFrom(points: readonly [Vec3, Vec3, ...Vec3[]], firstNormal: Vec3): ProposedShape;
}

export const flat = ([x, y]: Vec3): Vec2 => [x, y];
const rounded = (value: number) => Number(value.toFixed(9));
const RUN_HINTS = [
  'Pick where it starts.',
  'Pick the next point.',
  'Pick the next point, or the last again to finish.',
];

export const DRAFTS: Record<ShapeKind, Draft> = {
  block: {
    hints: ['Pick a corner of the block.', 'Pick the opposite corner.'],
    points: 2,
    shapeFrom([a, b]) {
      const [x, y] = subtract(b, a);
      return {
        kind: 'block',
        corner: [Math.min(a[0], b[0]), Math.min(a[1], b[1]), a[2]],
        size: tidy([Math.abs(x), Math.abs(y), 1]),
      };
    },
  },
  wall: {
    hints: ['Pick where the wall starts.', 'Pick where it ends.'],
    points: 2,
    shapeFrom: ([from, to]) => ({ kind: 'wall', from, to, thickness: 0.15, height: 2.6 }),
  },
  outline: {
    hints: [
      'Pick the first corner.',
      'Pick the next corner.',
      'Pick the next corner.',
      'Pick the next corner, or the first to finish.',
    ],
    shapeFrom: (points) => ({ kind: 'outline', points: points.map(flat), level: points[0][2], height: 0.2 }),
  },
  cylinder: {
    hints: ['Pick the centre of its base.', 'Pick a point on its rim.'],
    points: 2,
    shapeFrom: ([base, rim]) => ({ kind: 'cylinder', base, radius: rounded(distance(base, rim)), height: 1 }),
  },
  sphere: {
    hints: ['Pick the spot that it rests on.', 'Pick a point as far away as its radius.'],
    points: 2,
    shapeFrom([spot, rim], normal) {
      const radius = rounded(distance(spot, rim));
      return { kind: 'sphere', centre: tidy(addScaled(spot, normal, radius)), radius };
    },
  },
  pipe: { hints: RUN_HINTS, clearance: 0.1, shapeFrom: (path) => ({ kind: 'pipe', path, radius: 0.05 }) },
  duct: {
    hints: RUN_HINTS,
    clearance: 0.25,
    shapeFrom: (path) => ({ kind: 'duct', path, width: 0.4, height: 0.25 }),
  },
};
