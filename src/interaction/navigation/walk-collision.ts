import type { Ray } from '../../geometry/math/ray';
import {
  add,
  addScaled,
  dot,
  DOWN,
  length,
  normalize,
  rotateAboutUp,
  scale,
  UP,
  type Vec3,
} from '../../geometry/math/vector';
import { isKindOf } from '../../ifc/product-classes';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';
import { type Hit, raycast } from '../raycast';

/** A surface can be stood on if its normal has at least this z, which allows slopes up to about 30 degrees. */
export const WALKABLE_NORMAL_Z = 0.86;

// These are all in metres.
const LEAST_HEADROOM = 1;
const NARROWEST_DECK = 1.5;
const HIGHEST_STEP = 0.45;
const DEEPEST_STEP = 0.7;
const WIDEST_GAP = 0.45;
const BODY = { radius: 0.22, heights: [HIGHEST_STEP, 0.9, 1.45] };
const STRIDE = 0.1;

/** A wall that a walker is close to. */
interface NearbyWall {
  /** The wall's normal in plan. */
  readonly normal: Vec3;
  /** How much nearer the walker may go, in metres. */
  readonly clearance: number;
}

const isAnyOf = (kinds: readonly string[]) => (element: Element) =>
  kinds.some((kind) => isKindOf(element.className, kind));

export const isFloor = isAnyOf([
  'IfcSlab',
  'IfcCovering',
  'IfcStair',
  'IfcStairFlight',
  'IfcRamp',
  'IfcRampFlight',
  'IfcSite',
]);
const isNeverFloor = isAnyOf([
  'IfcFurnishingElement',
  'IfcDistributionElement',
  'IfcRailing',
  'IfcWindow',
  'IfcColumn',
]);
/** Walkers pass through doors, which are modelled shut and would lock a visitor into the first space. */
export const isDoor = isAnyOf(['IfcDoor']);
const isGlazing = isAnyOf(['IfcDoor', 'IfcWindow', 'IfcCurtainWall']);

/** The level of the ground that is drawn under the models. */
export function groundLevel({ models }: SceneState): number {
  const lowest = Math.min(...models.map(({ box }) => box.min[2]));
  return Number.isFinite(lowest) ? lowest : 0;
}

/** Files call a road or a deck by many classes, so what is no floor by its class counts if it is broad. */
export function isWalkable(sceneState: SceneState, { element, point, normal, isCap }: Hit): boolean {
  if (isCap || normal[2] < WALKABLE_NORMAL_Z || isNeverFloor(element)) return false;
  const { min, max } = sceneState.looseBoxOf(element);
  const isBroad =
    Math.min(max[0] - min[0], max[1] - min[1]) >= NARROWEST_DECK && !isKindOf(element.className, 'IfcWall');
  const whole = sceneState.revision.wholeOf(element);
  if (!isBroad && !isFloor(element) && !(whole && isFloor(whole))) return false;
  const upwards = { origin: addScaled(point, UP, 0.05), direction: UP };
  return !raycast(sceneState, upwards, { limit: LEAST_HEADROOM, ignores: isDoor });
}

/** Where a straight ray would put a person. It passes through doors and windows, so that one can point into a building. */
export function floorAlongRay(
  sceneState: SceneState,
  ray: Ray,
): { point: Vec3; isWalkable: boolean } | undefined {
  const ignores = (element: Element) => isGlazing(sceneState.revision.wholeOf(element) ?? element);
  const hit = raycast(sceneState, ray, { ignores });
  if (hit) return { point: hit.point, isWalkable: isWalkable(sceneState, hit) };
  const along = (groundLevel(sceneState) - ray.origin[2]) / ray.direction[2];
  return along > 0 && ray.direction[2] < -0.05
    ? { point: addScaled(ray.origin, ray.direction, along), isWalkable: true }
    : undefined;
}

/** Finds the floor or the ground, if it is at most `limit` below a point. */
export function floorBelow(sceneState: SceneState, origin: Vec3, limit: number): Vec3 | undefined {
  const ignores = (element: Element) => isNeverFloor(element) || isDoor(element);
  const hit = raycast(sceneState, { origin, direction: DOWN }, { limit, ignores });
  if (hit) return hit.normal[2] >= WALKABLE_NORMAL_Z ? hit.point : undefined;
  const drop = origin[2] - groundLevel(sceneState);
  return drop >= 0 && drop <= limit ? [origin[0], origin[1], origin[2] - drop] : undefined;
}

/** Gives where the feet end up after trying to move in plan. They slide along walls, take stairs, and stop at a drop. */
export function walk(sceneState: SceneState, start: Vec3, [x, y]: Vec3): Vec3 {
  const strides = Math.ceil(Math.hypot(x, y) / STRIDE);
  let feet = start;
  for (let i = 0; i < strides; i++) {
    const stride = slideAlongWalls(sceneState, feet, [x / strides, y / strides, 0]);
    feet = takeStride(sceneState, feet, stride);
  }
  return feet;
}

function takeStride(sceneState: SceneState, feet: Vec3, stride: Vec3): Vec3 {
  const floorAt = (point: Vec3) =>
    floorBelow(sceneState, addScaled(point, UP, HIGHEST_STEP), HIGHEST_STEP + DEEPEST_STEP);
  const next = add(feet, stride);
  const floor = floorAt(next);
  if (floor) return floor;
  // A foot spans the gap that models leave under a door or before a stair.
  if (floorAt(addScaled(next, normalize(stride), WIDEST_GAP))) return next;
  // A drop stops a person on a floor, but not one who is in mid-air already.
  return floorAt(feet) ? feet : next;
}

function slideAlongWalls(sceneState: SceneState, feet: Vec3, intended: Vec3): Vec3 {
  let stride = intended;
  // Sliding along one wall may lead into another, and in a corner there is no way on.
  for (let attempt = 0; attempt < 3 && length(stride) > 1e-6; attempt++) {
    const walls = wallsAhead(sceneState, feet, normalize(stride));
    const wall = walls.find(({ normal, clearance }) => -dot(stride, normal) > clearance + 1e-9);
    if (!wall) return stride;
    stride = addScaled(stride, wall.normal, -dot(stride, wall.normal) - wall.clearance);
  }
  return scale(intended, 0);
}

/** At each height of the body, one ray goes straight ahead and one goes a radian to either side. */
function wallsAhead(sceneState: SceneState, feet: Vec3, forward: Vec3): NearbyWall[] {
  return BODY.heights.flatMap((height) =>
    [0, -1, 1].flatMap((radians) => {
      const ray = { origin: addScaled(feet, UP, height), direction: rotateAboutUp(forward, radians) };
      const hit = raycast(sceneState, ray, { limit: BODY.radius + STRIDE, ignores: isDoor });
      if (!hit || hit.normal[2] >= WALKABLE_NORMAL_Z) return [];
      const normal = normalize([hit.normal[0], hit.normal[1], 0]);
      return { normal, clearance: Math.max(0, -hit.along * dot(ray.direction, normal) - BODY.radius) };
    }),
  );
}
