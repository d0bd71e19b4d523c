import { type Box, boxCentre, boxDiagonal, isEmptyBox, unionOf } from '../../geometry/math/box';
import {
  addScaled,
  distance,
  DOWN,
  lerp,
  normalize,
  subtract,
  turnAboutUp,
  UP,
  type Vec3,
  Y_AXIS,
} from '../../geometry/math/vector';
import { contains } from '../../geometry/mesh/penetration';
import { type Element, withContents } from '../../model/element';
import type { Storey } from '../../model/model';
import type { SceneState } from '../../review/scene/scene-state';
import { raycast } from '../raycast';
import { groundLevel, isFloor, isWalkable, LEVEL_ENOUGH } from './walk-collision';

/** A place for a person's feet. A heading of 0 faces +Y, and it grows anticlockwise. */
export interface Stance {
  readonly feet: Vec3;
  readonly heading: number;
}

const FLOOR_REACH = 0.35;
const CHEST_HEIGHT = 1.2;
/** In square metres. */
const SMALLEST_DECK = 10;
const GRID = 9;
const HEADINGS = Array.from({ length: 12 }, (_, i) => (i * Math.PI) / 6);
const FARTHEST_LOOK = 15;

/** The storeys, the likeliest entrance level first. */
export function storeysFromEntrance(sceneState: SceneState): Storey[] {
  const ground = groundLevel(sceneState);
  // Project zero is the entrance level by convention, unless the model stands at its true height.
  const entrance = Math.abs(ground) < 20 ? 0 : ground;
  return sceneState.models
    .flatMap((model) => model.storeys)
    .sort((a, b) => Math.abs(a.elevation - entrance) - Math.abs(b.elevation - entrance));
}

/** The roomiest spot on a storey or in a room, facing its longest view. */
export function stanceIn(sceneState: SceneState, place: Element): Stance | undefined {
  if (place.elevation !== undefined)
    return stanceOn(sceneState, areasOf({ element: place, elevation: place.elevation }), place.elevation);
  const { body, box } = place;
  return (
    body &&
    stanceOn(sceneState, [box], box.min[2], (spot) => contains(body, [spot[0], spot[1], boxCentre(box)[2]]))
  );
}

/** The roomiest spot on the entrance storey, facing its longest view; else on a deck, or on the ground outside. */
export function entranceStance(sceneState: SceneState): Stance {
  const ground = groundLevel(sceneState);
  for (const storey of storeysFromEntrance(sceneState)) {
    const stance = stanceOn(sceneState, areasOf(storey), storey.elevation);
    if (stance) return stance;
  }
  // A bridge may have no storeys, or ones whose heights mean nothing.
  const decks = sceneState
    .visibleSolids()
    .map((solid) => sceneState.boundOf(solid))
    .filter((box) => floorArea(box) > SMALLEST_DECK);
  for (const box of decks.sort((a, b) => floorArea(b) - floorArea(a)).slice(0, 3)) {
    const stance = stanceOn(sceneState, [box], box.max[2]);
    if (stance) return stance;
  }
  const box = sceneState.visibleBox();
  if (isEmptyBox(box)) return { feet: [0, 0, ground], heading: 0 };
  return { feet: [boxCentre(box)[0], box.min[1] - 4, ground], heading: 0 };
}

/** A place from which to look at something: on the floor below it, near it, and with it in sight if possible. */
export function stanceNear(sceneState: SceneState, target: Box): Stance | undefined {
  if (isEmptyBox(target)) return undefined;
  const centre = boxCentre(target);
  const chest = Math.min(centre[2] + FLOOR_REACH, target.min[2] + CHEST_HEIGHT);
  const candidates = [2, 1, 0, 4].flatMap((range) =>
    HEADINGS.flatMap((heading) => {
      const spot = addScaled([centre[0], centre[1], chest], turnAboutUp(Y_AXIS, heading), -range);
      const floor = raycast(sceneState, { origin: spot, direction: DOWN }, { limit: 4 });
      if (!floor || floor.normal[2] < LEVEL_ENOUGH || !isFloor(floor.element)) return [];
      const eye = addScaled(floor.point, UP, CHEST_HEIGHT);
      const first = raycast(sceneState, { origin: eye, direction: normalize(subtract(centre, eye)) });
      const sees =
        !first || first.along >= distance(eye, centre) - Math.min(0.6, boxDiagonal(target) / 2 + 0.05);
      return [{ feet: floor.point, heading, sees }];
    }),
  );
  return candidates.find((candidate) => candidate.sees) ?? candidates[0];
}

const floorArea = ({ min, max }: Box) => (max[0] - min[0]) * (max[1] - min[1]);

/** The whole of a storey, and its two largest rooms. */
function areasOf({ element }: Storey): Box[] {
  const contents = [...withContents([element])].filter((part) => part.body);
  const rooms = contents.filter((part) => part.role === 'space').map((room) => room.box);
  return [
    unionOf(contents.map((part) => part.box)),
    ...rooms.sort((a, b) => floorArea(b) - floorArea(a)).slice(0, 2),
  ];
}

function stanceOn(
  sceneState: SceneState,
  areas: readonly Box[],
  elevation: number,
  isAllowed?: (spot: Vec3) => boolean,
): Stance | undefined {
  let best: (Stance & { score: number }) | undefined;
  for (const spot of areas.filter((area) => !isEmptyBox(area)).flatMap((area) => gridOver(area, elevation))) {
    const floor = raycast(
      sceneState,
      { origin: spot, direction: DOWN },
      { limit: CHEST_HEIGHT + FLOOR_REACH },
    );
    if (
      !floor ||
      floor.along < CHEST_HEIGHT - FLOOR_REACH ||
      !isWalkable(sceneState, floor) ||
      isAllowed?.(spot) === false
    )
      continue;
    const rated = rate(sceneState, floor.point);
    if (!best || rated.score > best.score) best = rated;
  }
  return best && { feet: best.feet, heading: best.heading };
}

function gridOver({ min, max }: Box, elevation: number): Vec3[] {
  return Array.from({ length: GRID * GRID }, (_, i) => [
    lerp(min, max, ((i % GRID) + 0.5) / GRID)[0],
    lerp(min, max, (Math.floor(i / GRID) + 0.5) / GRID)[1],
    elevation + CHEST_HEIGHT,
  ]);
}

function rate(sceneState: SceneState, feet: Vec3): Stance & { score: number } {
  const origin = addScaled(feet, UP, CHEST_HEIGHT);
  const clear = (direction: Vec3) =>
    raycast(sceneState, { origin, direction }, { limit: FARTHEST_LOOK })?.along ?? FARTHEST_LOOK;
  const views = HEADINGS.map((heading) => ({ heading, depth: clear(turnAboutUp(Y_AXIS, heading)) }));
  views.sort((a, b) => b.depth - a.depth);
  const headroom = CHEST_HEIGHT + clear(UP);
  const enclosed = views.filter((view) => view.depth < FARTHEST_LOOK);
  const elbowRoom = Math.min(1.5, views.at(-1)!.depth);
  const isIndoors = headroom > 2 && headroom < FARTHEST_LOOK && enclosed.length > HEADINGS.length * 0.7;
  const view = enclosed[0] ?? views[0]!;
  return { feet, heading: view.heading, score: elbowRoom * (isIndoors ? 4 : 1) + view.depth / FARTHEST_LOOK };
}
