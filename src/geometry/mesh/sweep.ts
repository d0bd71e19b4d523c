import { type Axes, axesOutOf, vectorInto } from '../math/axes';
import { frameOf } from '../math/plane';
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
import { type Profile, regionOf, type Solid } from './solid';

/** In metres. A shorter straight between two bends is left out. */
const SHORTEST_PIECE = 1e-4;
/** In radians. A smaller change of direction gets no bend. */
const STRAIGHT_ON = 1e-4;
/** A bend's inner side keeps this share of the profile's reach from its axis. */
const THROAT = 1.05;

/**
 * A profile along a path, as straights and rounded bends. It starts level, and never twists.
 * A bend is as wide as wanted, or as the straights beside it allow.
 */
export function sweepAlong(
  path: readonly Vec3[],
  profile: Profile,
  wantedRadius: number,
): Solid[] | { tooTightAt: number } {
  const legs = path.slice(1).map((point, i) => subtract(point, path[i]!));
  const empty = legs.findIndex((leg) => length(leg) < 10 * SHORTEST_PIECE);
  if (empty >= 0) return { tooTightAt: empty + 1 };
  const turns = legs.slice(1).map((leg, i) => Math.atan2(length(cross(legs[i]!, leg)), dot(legs[i]!, leg)));
  /** How far each bend reaches along its straights, for a radius of one. */
  const reaches = turns.map((turn) => Math.tan(turn / 2));

  const { right, up, normal } = frameOf({ origin: ZERO, normal: normalize(legs[0]!) });
  let axes: Axes = { origin: path[0]!, x: right, y: up, z: normal };
  const solids: Solid[] = [];
  const runTo = (end: Vec3) => {
    const depth = distance(axes.origin, end);
    if (depth > SHORTEST_PIECE) solids.push({ kind: 'extrusion', axes, profile, along: [0, 0, depth] });
    axes = { ...axes, origin: end };
  };
  for (const [i, turn] of turns.entries()) {
    if (turn < STRAIGHT_ON) continue;
    const room = (leg: number) => length(legs[leg]!) / ((reaches[leg - 1] ?? 0) + (reaches[leg] ?? 0));
    const axis = normalize(cross(legs[i]!, legs[i + 1]!));
    const inwards = vectorInto(axes, cross(axis, axes.z));
    const tightest = THROAT * Math.max(...regionOf(profile).outer.map(([x, y]) => dot([x, y, 0], inwards)));
    const radius = Math.min(Math.max(wantedRadius, tightest), room(i), room(i + 1));
    if (!(radius >= tightest) || tightest === 0) return { tooTightAt: i + 1 };
    runTo(addScaled(path[i + 1]!, axes.z, -radius * reaches[i]!));
    const about = scale(inwards, radius);
    const own = vectorInto(axes, axis);
    const degrees = (turn * 180) / Math.PI;
    solids.push({ kind: 'revolution', axes, profile, about, axis: own, degrees });
    axes = axesOutOf(axes, rotation(about, own, degrees));
  }
  runTo(path.at(-1)!);
  return solids;
}
