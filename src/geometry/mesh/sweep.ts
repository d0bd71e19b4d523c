import { type Axes, axesFromLocal, vectorToLocal } from '../math/axes';
import { consecutivePairs, itemAt } from '../math/lists';
import { planeFrameOf } from '../math/plane';
import { rotation } from '../math/transform';
import {
  addScaled,
  cross,
  distance,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vec3,
  ZERO,
} from '../math/vector';
import { type Profile, profileRegion, type Solid } from './solid';

/** A straight between two bends is left out if it is shorter than this. In metres. */
const MIN_STRAIGHT_LENGTH = 1e-4;
/** A smaller change of direction than this gets no bend. In radians. */
const MIN_BEND_ANGLE = 1e-4;
/** A bend's radius is at least this multiple of the profile's extent towards the bend's axis. */
const MIN_RADIUS_FACTOR = 1.05;

/**
 * Sweeps a profile along a path, as extrusions and revolutions. The profile starts level, and never twists.
 * A bend has the wanted radius, or the largest that the straights beside it allow.
 *
 * @returns the solids, or the index of a point of the path at which no bend fits
 */
export function sweepAlong(
  path: readonly Vec3[],
  profile: Profile,
  wantedRadius: number,
): Solid[] | { tooTightAt: number } {
  const legs = consecutivePairs(path).map(([from, to]) => subtract(to, from));
  const shortLeg = legs.findIndex((leg) => length(leg) < 10 * MIN_STRAIGHT_LENGTH);
  if (shortLeg >= 0) return { tooTightAt: shortLeg + 1 };
  const bends = consecutivePairs(legs).map(([before, after]) => bendBetween(before, after));
  // A leg is shared by the bends at its two ends. The path's own ends have none.
  const maxRadiusOn = (leg: number) =>
    length(itemAt(legs, leg)) / ((bends[leg - 1]?.tangentLength ?? 0) + (bends[leg]?.tangentLength ?? 0));

  const { right, up, normal } = planeFrameOf({ origin: ZERO, normal: normalize(itemAt(legs, 0)) });
  let axes: Axes = { origin: itemAt(path, 0), x: right, y: up, z: normal };
  const solids: Solid[] = [];
  const extrudeTo = (end: Vec3) => {
    const depth = distance(axes.origin, end);
    if (depth > MIN_STRAIGHT_LENGTH) solids.push({ kind: 'extrusion', axes, profile, along: [0, 0, depth] });
    axes = { ...axes, origin: end };
  };
  for (const [i, { angle, axis, tangentLength }] of bends.entries()) {
    if (angle < MIN_BEND_ANGLE) continue;
    const inwards = vectorToLocal(axes, cross(axis, axes.z));
    const minRadius = MIN_RADIUS_FACTOR * extentAlong(profile, inwards);
    const radius = Math.min(Math.max(wantedRadius, minRadius), maxRadiusOn(i), maxRadiusOn(i + 1));
    const fits = radius >= minRadius && minRadius !== 0;
    if (!fits) return { tooTightAt: i + 1 };
    extrudeTo(addScaled(itemAt(path, i + 1), axes.z, -radius * tangentLength));
    const about = scale(inwards, radius);
    const localAxis = vectorToLocal(axes, axis);
    const degrees = (angle * 180) / Math.PI;
    solids.push({ kind: 'revolution', axes, profile, about, axis: localAxis, degrees });
    axes = axesFromLocal(axes, rotation(about, localAxis, degrees));
  }
  extrudeTo(itemAt(path, -1));
  return solids;
}

/** `tangentLength` is how far the bend reaches along each of its legs, for a radius of one. */
function bendBetween(before: Vec3, after: Vec3): { angle: number; axis: Vec3; tangentLength: number } {
  const normal = cross(before, after);
  const angle = Math.atan2(length(normal), dot(before, after));
  return { angle, axis: normalize(normal), tangentLength: Math.tan(angle / 2) };
}

function extentAlong(profile: Profile, direction: Vec3): number {
  return Math.max(...profileRegion(profile).outer.map(([x, y]) => dot([x, y, 0], direction)));
}
