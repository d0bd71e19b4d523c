import { type Axes, pointOutOf } from '../math/axes';
import { type Loop, type Region, triangulate } from '../math/polygon';
import { rotation } from '../math/transform';
import { add, type Vec2, type Vec3 } from '../math/vector';

/** A flat shape around the origin of a solid's x and y. */
export type Profile =
  | { readonly kind: 'rectangle'; readonly width: number; readonly height: number }
  | { readonly kind: 'circle'; readonly radius: number }
  | ({ readonly kind: 'polygon' } & Region);

/** The parametric solids that IFC has too. All but `axes` is given within those axes. */
export type Solid = { readonly axes: Axes } & (
  | { readonly kind: 'extrusion'; readonly profile: Profile; readonly along: Vec3 }
  | {
      readonly kind: 'revolution';
      readonly profile: Profile;
      readonly about: Vec3;
      readonly axis: Vec3;
      readonly degrees: number;
    }
  | { readonly kind: 'sphere'; readonly radius: number }
);

/** Round things get the very facets that the leading mesher gives them, so an export reopens as it was shown. */
export const CIRCLE_POINTS = 17;

const around = (radius: number, sides: number): Vec2[] =>
  Array.from({ length: sides }, (_, i) => [
    radius * Math.cos((2 * Math.PI * i) / sides),
    radius * Math.sin((2 * Math.PI * i) / sides),
  ]);

export function regionOf(profile: Profile): Region {
  if (profile.kind === 'polygon') return profile;
  if (profile.kind === 'circle') return { outer: around(profile.radius, CIRCLE_POINTS - 1), holes: [] };
  const x = profile.width / 2;
  const y = profile.height / 2;
  const outer: Loop = [
    [-x, -y],
    [x, -y],
    [x, y],
    [-x, y],
  ];
  return { outer, holes: [] };
}

/** Its triangles, within its own axes. */
export function meshSolid(solid: Solid): { positions: Float32Array; indices: Uint32Array } {
  const { rings, loopSizes, cap } = solid.kind === 'sphere' ? latitudes(solid.radius) : slices(solid);
  const size = rings[0]!.length;
  const indices = [...cap, ...cap.map((corner) => corner + (rings.length - 1) * size)];
  for (let first = 0; first < (rings.length - 1) * size;) {
    for (const count of loopSizes) {
      for (let i = 0; i < count; i++) {
        const a = first + i;
        const b = first + ((i + 1) % count);
        indices.push(a, b, b + size, a, b + size, a + size);
      }
      first += count;
    }
  }
  return { positions: Float32Array.from(rings.flat(2)), indices: Uint32Array.from(indices) };
}

/** Copies of one outline, each joined to the next. */
interface Skin {
  readonly rings: Vec3[][];
  readonly loopSizes: number[];
  /** The triangles that close the first ring, and likewise the last. */
  readonly cap: number[];
}

function slices(solid: Exclude<Solid, { kind: 'sphere' }>): Skin {
  const region = regionOf(solid.profile);
  const { points, indices: cap } = triangulate(region);
  const start = points.map(([x, y]): Vec3 => [x, y, 0]);
  const loopSizes = [region.outer, ...region.holes].map((loop) => loop.length);
  if (solid.kind === 'extrusion')
    return { rings: [start, start.map((point) => add(point, solid.along))], loopSizes, cap };
  const steps = Math.max(3, Math.ceil((CIRCLE_POINTS * solid.degrees) / 360));
  const rings = Array.from({ length: steps + 1 }, (_, step) => {
    const turn = rotation(solid.about, solid.axis, (solid.degrees * step) / steps);
    return start.map((point) => pointOutOf(turn, point));
  });
  return { rings, loopSizes, cap };
}

function latitudes(radius: number): Skin {
  const bands = CIRCLE_POINTS >> 1;
  const rings = Array.from({ length: bands + 1 }, (_, band) => {
    const fromPole = (Math.PI * band) / bands;
    const height = radius * Math.cos(fromPole);
    return around(radius * Math.sin(fromPole), CIRCLE_POINTS).map(([x, y]): Vec3 => [x, y, height]);
  });
  return { rings, loopSizes: [CIRCLE_POINTS], cap: [] };
}
