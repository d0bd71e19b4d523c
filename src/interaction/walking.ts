import { boxCentre, boxDiagonal, isEmptyBox, unionOf, type Box } from '../geometry/box';
import { contains } from '../geometry/penetration';
import {
  addScaled,
  distance,
  DOWN,
  lerp,
  normalize,
  subtract,
  turnAboutUp,
  UP,
  Y_AXIS,
  type Vec3,
} from '../geometry/vector';
import { withContents, type Element } from '../model/element';
import type { Storey } from '../model/model';
import type { Arrangement } from '../review/arrangement';
import { groundLevel, isFloor, isWalkable, LEVEL_ENOUGH } from './footing';
import { pick } from './picking';
import type { Workspace } from './workspace';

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
function storeysFromEntrance(arrangement: Arrangement): Storey[] {
  const ground = groundLevel(arrangement);
  // Project zero is the entrance level by convention, unless the model stands at its true height.
  const entrance = Math.abs(ground) < 20 ? 0 : ground;
  return arrangement.models
    .flatMap((model) => model.storeys)
    .sort((a, b) => Math.abs(a.elevation - entrance) - Math.abs(b.elevation - entrance));
}

/** The selection's storey, or else the one that the person stands on or enters by. `underfoot` puts where they stand first. */
export function storeyInUse(
  { committed, selection, travel, viewer, models }: Workspace,
  first?: 'underfoot',
): Storey | undefined {
  const selected = first && travel.isWalking.value ? undefined : selection.elements.value.at(-1);
  const own =
    selected?.elevation === undefined ? selected && committed.value.revision.storeyOf(selected) : selected;
  const underfoot = () =>
    models.find(({ storeys }) => storeys.length > 0)?.storeyAt(viewer.value.eye[2] - 0.5);
  return (
    own?.model.storeys.find(({ element }) => element === own) ??
    (travel.isWalking.value ? underfoot() : storeysFromEntrance(committed.value)[0])
  );
}

/** The roomiest spot on a storey or in a room, facing its longest view. */
export function stanceIn(arrangement: Arrangement, place: Element): Stance | undefined {
  if (place.elevation !== undefined)
    return stanceOn(arrangement, areasOf({ element: place, elevation: place.elevation }), place.elevation);
  const { body, box } = place;
  return (
    body &&
    stanceOn(arrangement, [box], box.min[2], (spot) => contains(body, [spot[0], spot[1], boxCentre(box)[2]]))
  );
}

/** The roomiest spot on the entrance storey, facing its longest view; else on a deck, or on the ground outside. */
export function entranceStance(arrangement: Arrangement): Stance {
  const ground = groundLevel(arrangement);
  for (const storey of storeysFromEntrance(arrangement)) {
    const stance = stanceOn(arrangement, areasOf(storey), storey.elevation);
    if (stance) return stance;
  }
  // A bridge may have no storeys, or ones whose heights mean nothing.
  const decks = arrangement
    .visibleSolids()
    .map((solid) => arrangement.boundOf(solid))
    .filter((box) => floorArea(box) > SMALLEST_DECK);
  for (const box of decks.sort((a, b) => floorArea(b) - floorArea(a)).slice(0, 3)) {
    const stance = stanceOn(arrangement, [box], box.max[2]);
    if (stance) return stance;
  }
  const box = arrangement.visibleBox();
  if (isEmptyBox(box)) return { feet: [0, 0, ground], heading: 0 };
  return { feet: [boxCentre(box)[0], box.min[1] - 4, ground], heading: 0 };
}

/** A place from which to look at something: on the floor below it, near it, and with it in sight if possible. */
export function stanceNear(arrangement: Arrangement, target: Box): Stance | undefined {
  if (isEmptyBox(target)) return undefined;
  const centre = boxCentre(target);
  const chest = Math.min(centre[2] + FLOOR_REACH, target.min[2] + CHEST_HEIGHT);
  const candidates = [2, 1, 0, 4].flatMap((range) =>
    HEADINGS.flatMap((heading) => {
      const spot = addScaled([centre[0], centre[1], chest], turnAboutUp(Y_AXIS, heading), -range);
      const floor = pick(arrangement, { origin: spot, direction: DOWN }, { limit: 4 });
      if (!floor || floor.normal[2] < LEVEL_ENOUGH || !isFloor(floor.element)) return [];
      const eye = addScaled(floor.point, UP, CHEST_HEIGHT);
      const first = pick(arrangement, { origin: eye, direction: normalize(subtract(centre, eye)) });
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
  arrangement: Arrangement,
  areas: readonly Box[],
  elevation: number,
  isAllowed?: (spot: Vec3) => boolean,
): Stance | undefined {
  let best: (Stance & { score: number }) | undefined;
  for (const spot of areas.filter((area) => !isEmptyBox(area)).flatMap((area) => gridOver(area, elevation))) {
    const floor = pick(arrangement, { origin: spot, direction: DOWN }, { limit: CHEST_HEIGHT + FLOOR_REACH });
    if (
      !floor ||
      floor.along < CHEST_HEIGHT - FLOOR_REACH ||
      !isWalkable(arrangement, floor) ||
      isAllowed?.(spot) === false
    )
      continue;
    const rated = rate(arrangement, floor.point);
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

function rate(arrangement: Arrangement, feet: Vec3): Stance & { score: number } {
  const origin = addScaled(feet, UP, CHEST_HEIGHT);
  const clear = (direction: Vec3) =>
    pick(arrangement, { origin, direction }, { limit: FARTHEST_LOOK })?.along ?? FARTHEST_LOOK;
  const views = HEADINGS.map((heading) => ({ heading, depth: clear(turnAboutUp(Y_AXIS, heading)) }));
  views.sort((a, b) => b.depth - a.depth);
  const headroom = CHEST_HEIGHT + clear(UP);
  const enclosed = views.filter((view) => view.depth < FARTHEST_LOOK);
  const elbowRoom = Math.min(1.5, views.at(-1)!.depth);
  const isIndoors = headroom > 2 && headroom < FARTHEST_LOOK && enclosed.length > HEADINGS.length * 0.7;
  const view = enclosed[0] ?? views[0]!;
  return { feet, heading: view.heading, score: elbowRoom * (isIndoors ? 4 : 1) + view.depth / FARTHEST_LOOK };
}
