import type { Ray } from '../../geometry/math/ray';
import {
  add,
  addScaled,
  dot,
  DOWN,
  length,
  normalize,
  scale,
  turnAboutUp,
  UP,
  type Vec3,
} from '../../geometry/math/vector';
import { isKindOf } from '../../ifc/product-classes';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';
import { type Hit, raycast } from '../raycast';

/** Slopes up to about 30 degrees can be stood on. */
export const LEVEL_ENOUGH = 0.86;
// In metres.
const LEAST_HEADROOM = 1;
const NARROWEST_DECK = 1.5;
const HIGHEST_STEP = 0.45;
const DEEPEST_STEP = 0.7;
const BODY = { radius: 0.22, heights: [HIGHEST_STEP, 0.9, 1.45] };
const STRIDE = 0.1;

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
/** Doors are modelled shut, and would otherwise lock a visitor into the first room. */
export const isDoor = isAnyOf(['IfcDoor']);
const isGlazing = isAnyOf(['IfcDoor', 'IfcWindow', 'IfcCurtainWall']);

/** The level of the ground that is drawn under the models. */
export function groundLevel({ models }: SceneState): number {
  const lowest = Math.min(...models.map(({ box }) => box.min[2]));
  return Number.isFinite(lowest) ? lowest : 0;
}

/** Files call a road or a deck by many classes, so what is no floor by its class counts if it is broad. */
export function isWalkable(sceneState: SceneState, { element, point, normal, isCap }: Hit): boolean {
  if (isCap || normal[2] < LEVEL_ENOUGH || isNeverFloor(element)) return false;
  const { min, max } = sceneState.boundOf(element);
  const isBroad =
    Math.min(max[0] - min[0], max[1] - min[1]) >= NARROWEST_DECK && !isKindOf(element.className, 'IfcWall');
  const whole = sceneState.revision.wholeOf(element);
  if (!isBroad && !isFloor(element) && !(whole && isFloor(whole))) return false;
  return !raycast(
    sceneState,
    { origin: addScaled(point, UP, 0.05), direction: UP },
    { limit: LEAST_HEADROOM, ignores: isDoor },
  );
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

/** The floor or ground at most so far below a point. */
export function floorBelow(sceneState: SceneState, origin: Vec3, limit: number): Vec3 | undefined {
  const ignores = (element: Element) => isNeverFloor(element) || isDoor(element);
  const hit = raycast(sceneState, { origin, direction: DOWN }, { limit, ignores });
  if (hit) return hit.normal[2] >= LEVEL_ENOUGH ? hit.point : undefined;
  const drop = origin[2] - groundLevel(sceneState);
  return drop >= 0 && drop <= limit ? [origin[0], origin[1], origin[2] - drop] : undefined;
}

/** Where feet get to when they try to go so far. They slide along walls, take stairs, and stop at a drop. */
export function walk(sceneState: SceneState, feet: Vec3, [x, y]: Vec3): Vec3 {
  const strides = Math.ceil(Math.hypot(x, y) / STRIDE);
  const floorAt = (spot: Vec3) =>
    floorBelow(sceneState, addScaled(spot, UP, HIGHEST_STEP), HIGHEST_STEP + DEEPEST_STEP);
  for (let i = 0; i < strides; i++) {
    const stride = besideWalls(sceneState, feet, [x / strides, y / strides, 0]);
    const next = add(feet, stride);
    // A foot spans the gap that models leave under a door or before a stair. One in mid-air is not held.
    const beyond = () => floorAt(addScaled(next, normalize(stride), 0.45)) && next;
    feet = floorAt(next) ?? beyond() ?? (floorAt(feet) ? feet : next);
  }
  return feet;
}

function besideWalls(sceneState: SceneState, feet: Vec3, wish: Vec3): Vec3 {
  const wallsTowards = (heading: Vec3) =>
    BODY.heights.flatMap((height) =>
      [0, -1, 1].flatMap((turn) => {
        const ray = { origin: addScaled(feet, UP, height), direction: turnAboutUp(normalize(heading), turn) };
        const hit = raycast(sceneState, ray, { limit: BODY.radius + STRIDE, ignores: isDoor });
        if (!hit || hit.normal[2] >= LEVEL_ENOUGH) return [];
        const away = normalize([hit.normal[0], hit.normal[1], 0]);
        return { away, room: Math.max(0, -hit.along * dot(ray.direction, away) - BODY.radius) };
      }),
    );
  let stride = wish;
  // Sliding along one wall may lead into another, and in a corner there is no way on.
  for (let turn = 0; turn < 3 && length(stride) > 1e-6; turn++) {
    const wall = wallsTowards(stride).find(({ away, room }) => -dot(stride, away) > room + 1e-9);
    if (!wall) return stride;
    stride = addScaled(stride, wall.away, -dot(stride, wall.away) - wall.room);
  }
  return scale(wish, 0);
}
