import type { Ray } from '../../geometry/math/ray';
import {
  addScaled,
  distance,
  DOWN,
  lerp,
  normalize,
  subtract,
  UP,
  type Vec3,
} from '../../geometry/math/vector';
import type { SceneState } from '../../review/scene/scene-state';
import { type Hit, raycast } from '../raycast';
import { groundLevel, isDoor, isWalkable } from './walk-collision';

export interface TeleportArc {
  readonly points: readonly Vec3[];
  /** Set when the arc ends on something that can be stood on. */
  readonly landing: Vec3 | undefined;
}

/** In metres per second. */
const THROW_SPEED = 9;
const GRAVITY: Vec3 = [0, 0, -9.8];
/** In seconds. */
const TIME_STEP = 0.04;
const MOST_STEPS = 70;
/** In metres. */
const HIGHEST_RISER = 0.25;

/** Gives the path of something thrown along the ray, up to the first thing that it meets. */
export function teleportArc(sceneState: SceneState, ray: Ray): TeleportArc {
  const ground = groundLevel(sceneState);
  const points = [ray.origin];
  let from = ray.origin;
  for (let step = 1; step <= MOST_STEPS; step++) {
    const time = step * TIME_STEP;
    const withoutGravity = addScaled(ray.origin, ray.direction, THROW_SPEED * time);
    const to = addScaled(withoutGravity, GRAVITY, (time * time) / 2);
    const chord = { origin: from, direction: normalize(subtract(to, from)) };
    const hit = raycast(sceneState, chord, { limit: distance(from, to), ignores: isDoor });
    if (hit) {
      const landing = isWalkable(sceneState, hit) ? hit.point : treadAbove(sceneState, hit);
      return { points: [...points, landing ?? hit.point], landing };
    }
    if (to[2] <= ground && from[2] > ground) {
      const landing = lerp(from, to, (from[2] - ground) / (from[2] - to[2]));
      return { points: [...points, landing], landing };
    }
    points.push(to);
    from = to;
  }
  return { points, landing: undefined };
}

/** From below, a stair shows mostly its risers, so an arc that meets one lands on its tread. */
function treadAbove(sceneState: SceneState, riser: Hit): Vec3 | undefined {
  const origin = addScaled(addScaled(riser.point, riser.normal, -0.1), UP, HIGHEST_RISER);
  const tread = raycast(sceneState, { origin, direction: DOWN }, { limit: HIGHEST_RISER });
  return tread?.element === riser.element && isWalkable(sceneState, tread) ? tread.point : undefined;
}
