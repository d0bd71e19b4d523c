import { type Axes, pointFromLocal } from '../math/axes';
import { itemAt } from '../math/lists';
import { type Loop, type Region, triangulate } from '../math/polygon';
import { rotation } from '../math/transform';
import { add, type Vec2, type Vec3 } from '../math/vector';

/** A 2D shape in a solid's xy plane, around its origin. */
export type Profile =
  | { readonly kind: 'rectangle'; readonly width: number; readonly height: number }
  | { readonly kind: 'circle'; readonly radius: number }
  | ({ readonly kind: 'polygon' } & Region);

/** A parametric solid of a kind that IFC has too. Its other fields are in the local coordinates of `axes`. */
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

/** A surface of copies of one outline, each joined to the next. */
interface Loft {
  readonly rings: Vec3[][];
  /** The number of points in each loop of a ring: its outline, and then its holes. */
  readonly loopSizes: number[];
  /** The triangles that close the first ring, and likewise the last. */
  readonly cap: number[];
}

/** Round solids get exactly the facets that the primary mesher gives them, so an export reopens as it was shown. */
export const CIRCLE_POINTS = 17;

const regularPolygon = (radius: number, sides: number): Vec2[] =>
  Array.from({ length: sides }, (_, i) => [
    radius * Math.cos((2 * Math.PI * i) / sides),
    radius * Math.sin((2 * Math.PI * i) / sides),
  ]);

export function profileRegion(profile: Profile): Region {
  if (profile.kind === 'polygon') return profile;
  if (profile.kind === 'circle')
    return { outer: regularPolygon(profile.radius, CIRCLE_POINTS - 1), holes: [] };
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

/** Gives the triangles of a solid, in its local coordinates. */
export function meshSolid(solid: Solid): { positions: Float32Array; indices: Uint32Array } {
  const { rings, loopSizes, cap } = solid.kind === 'sphere' ? sphereLoft(solid.radius) : sweptLoft(solid);
  const ringSize = itemAt(rings, 0).length;
  const lastRingStart = (rings.length - 1) * ringSize;
  const indices = [...cap, ...cap.map((corner) => corner + lastRingStart)];
  let loopStart = 0;
  while (loopStart < lastRingStart) {
    for (const loopSize of loopSizes) {
      for (let i = 0; i < loopSize; i++) {
        const a = loopStart + i;
        const b = loopStart + ((i + 1) % loopSize);
        indices.push(a, b, b + ringSize, a, b + ringSize, a + ringSize);
      }
      loopStart += loopSize;
    }
  }
  return { positions: Float32Array.from(rings.flat(2)), indices: Uint32Array.from(indices) };
}

function sweptLoft(solid: Exclude<Solid, { kind: 'sphere' }>): Loft {
  const region = profileRegion(solid.profile);
  const { points, indices: cap } = triangulate(region);
  const start = points.map(([x, y]): Vec3 => [x, y, 0]);
  const loopSizes = [region.outer, ...region.holes].map((loop) => loop.length);
  if (solid.kind === 'extrusion') {
    const end = start.map((point) => add(point, solid.along));
    return { rings: [start, end], loopSizes, cap };
  }
  const steps = Math.max(3, Math.ceil((CIRCLE_POINTS * solid.degrees) / 360));
  const rings = Array.from({ length: steps + 1 }, (_, step) => {
    const transform = rotation(solid.about, solid.axis, (solid.degrees * step) / steps);
    return start.map((point) => pointFromLocal(transform, point));
  });
  return { rings, loopSizes, cap };
}

function sphereLoft(radius: number): Loft {
  const bands = Math.floor(CIRCLE_POINTS / 2);
  const rings = Array.from({ length: bands + 1 }, (_, band) => {
    const polarAngle = (Math.PI * band) / bands;
    const height = radius * Math.cos(polarAngle);
    return regularPolygon(radius * Math.sin(polarAngle), CIRCLE_POINTS).map(([x, y]): Vec3 => [x, y, height]);
  });
  return { rings, loopSizes: [CIRCLE_POINTS], cap: [] };
}
