import { type Box, boxCentre, boxDiagonal, isEmptyBox, unionOfBoxes } from '../../geometry/math/box';
import { itemAt } from '../../geometry/math/lists';
import {
  addScaled,
  distance,
  DOWN,
  lerp,
  normalize,
  rotateAboutUp,
  subtract,
  UP,
  type Vec3,
  Y_AXIS,
} from '../../geometry/math/vector';
import { solidContains } from '../../geometry/mesh/penetration';
import { type Element, withContents } from '../../model/element';
import type { Storey } from '../../model/model';
import type { SceneState } from '../../review/scene/scene-state';
import { raycast } from '../raycast';
import { groundLevel, isFloor, isWalkable, WALKABLE_NORMAL_Z } from './walk-collision';

/** Where a person's feet are and which way they face. A heading of 0 faces +Y, and it grows anticlockwise. */
export interface StandingPose {
  readonly feet: Vec3;
  readonly heading: number;
}

interface RatedPose extends StandingPose {
  readonly score: number;
}

/** A floor may lie this far above or below its storey's elevation, in metres. */
const FLOOR_TOLERANCE = 0.35;
/** In metres. */
const CHEST_HEIGHT = 1.2;
/** In square metres. */
const SMALLEST_DECK = 10;
/** An area is sampled at this many points along each side. */
const SAMPLES_PER_SIDE = 9;
const HEADINGS = Array.from({ length: 12 }, (_, i) => (i * Math.PI) / 6);
/** A ray that goes this far without a hit counts as looking into the open, in metres. */
const VIEW_RANGE = 15;
/** The distances from which to look at something, in metres. The best comes first. */
const VIEWING_DISTANCES = [2, 1, 0, 4];

const floorArea = ({ min, max }: Box) => (max[0] - min[0]) * (max[1] - min[1]);

const largestInPlan = (boxes: readonly Box[], count: number): Box[] =>
  boxes.toSorted((a, b) => floorArea(b) - floorArea(a)).slice(0, count);

/** Lists the storeys, with the likeliest entrance level first. */
export function storeysFromEntrance(sceneState: SceneState): Storey[] {
  const ground = groundLevel(sceneState);
  // Project zero is the entrance level by convention, unless the model stands at its true height.
  const entrance = Math.abs(ground) < 20 ? 0 : ground;
  return sceneState.models
    .flatMap((model) => model.storeys)
    .sort((a, b) => Math.abs(a.elevation - entrance) - Math.abs(b.elevation - entrance));
}

/** Finds the spot with most clearance on a storey or in a space, facing its longest view. */
export function standingPoseIn(sceneState: SceneState, spatialElement: Element): StandingPose | undefined {
  const { elevation, body, box } = spatialElement;
  if (elevation !== undefined) return bestPoseIn(sceneState, searchAreasOf(spatialElement), elevation);
  if (!body) return undefined;
  const isInside = ([x, y]: Vec3) => solidContains(body, [x, y, boxCentre(box)[2]]);
  return bestPoseIn(sceneState, [box], box.min[2], isInside);
}

/** Finds the spot with most clearance on the entrance storey, or else on a deck, or else on the ground outside. */
export function entrancePose(sceneState: SceneState): StandingPose {
  for (const { element, elevation } of storeysFromEntrance(sceneState)) {
    const pose = bestPoseIn(sceneState, searchAreasOf(element), elevation);
    if (pose) return pose;
  }
  // A bridge may have no storeys, or ones whose heights mean nothing.
  const decks = sceneState
    .visibleSolids()
    .map((solid) => sceneState.looseBoxOf(solid))
    .filter((box) => floorArea(box) > SMALLEST_DECK);
  for (const box of largestInPlan(decks, 3)) {
    const pose = bestPoseIn(sceneState, [box], box.max[2]);
    if (pose) return pose;
  }
  const ground = groundLevel(sceneState);
  const box = sceneState.visibleBox();
  if (isEmptyBox(box)) return { feet: [0, 0, ground], heading: 0 };
  return { feet: [boxCentre(box)[0], box.min[1] - 4, ground], heading: 0 };
}

/** Finds a place from which to look at something: on the floor below it, near it, and with it in sight if possible. */
export function standingPoseNear(sceneState: SceneState, target: Box): StandingPose | undefined {
  if (isEmptyBox(target)) return undefined;
  const centre = boxCentre(target);
  const startHeight = Math.min(centre[2] + FLOOR_TOLERANCE, target.min[2] + CHEST_HEIGHT);
  const candidates = VIEWING_DISTANCES.flatMap((range) =>
    HEADINGS.flatMap((heading) => {
      const origin = addScaled([centre[0], centre[1], startHeight], rotateAboutUp(Y_AXIS, heading), -range);
      const floor = raycast(sceneState, { origin, direction: DOWN }, { limit: 4 });
      if (!floor || floor.normal[2] < WALKABLE_NORMAL_Z || !isFloor(floor.element)) return [];
      return { feet: floor.point, heading };
    }),
  );
  return candidates.find(({ feet }) => canSee(sceneState, feet, target)) ?? candidates[0];
}

/** A hit close to the target's centre is taken to be on the target itself. */
function canSee(sceneState: SceneState, feet: Vec3, target: Box): boolean {
  const centre = boxCentre(target);
  const eye = addScaled(feet, UP, CHEST_HEIGHT);
  const hit = raycast(sceneState, { origin: eye, direction: normalize(subtract(centre, eye)) });
  const targetRadius = Math.min(0.6, boxDiagonal(target) / 2 + 0.05);
  return !hit || hit.along >= distance(eye, centre) - targetRadius;
}

/** Gives the box of a whole storey, and those of its two largest spaces. */
function searchAreasOf(storey: Element): Box[] {
  const contents = [...withContents([storey])].filter((element) => element.body);
  const spaces = contents.filter((element) => element.role === 'space').map((space) => space.box);
  return [unionOfBoxes(contents.map((element) => element.box)), ...largestInPlan(spaces, 2)];
}

function bestPoseIn(
  sceneState: SceneState,
  areas: readonly Box[],
  elevation: number,
  isAllowed: (sample: Vec3) => boolean = () => true,
): StandingPose | undefined {
  const samples = areas.filter((area) => !isEmptyBox(area)).flatMap((area) => sampleGrid(area, elevation));
  const limit = CHEST_HEIGHT + FLOOR_TOLERANCE;
  let best: RatedPose | undefined;
  for (const sample of samples) {
    const floor = raycast(sceneState, { origin: sample, direction: DOWN }, { limit });
    if (!floor || floor.along < CHEST_HEIGHT - FLOOR_TOLERANCE) continue;
    if (!isWalkable(sceneState, floor) || !isAllowed(sample)) continue;
    const rated = ratePose(sceneState, floor.point);
    if (!best || rated.score > best.score) best = rated;
  }
  return best && { feet: best.feet, heading: best.heading };
}

/** Gives points at chest height, spread evenly over the plan of a box. */
function sampleGrid({ min, max }: Box, elevation: number): Vec3[] {
  return Array.from({ length: SAMPLES_PER_SIDE ** 2 }, (_, index) => {
    const column = index % SAMPLES_PER_SIDE;
    const row = Math.floor(index / SAMPLES_PER_SIDE);
    const [x] = lerp(min, max, (column + 0.5) / SAMPLES_PER_SIDE);
    const [, y] = lerp(min, max, (row + 0.5) / SAMPLES_PER_SIDE);
    return [x, y, elevation + CHEST_HEIGHT];
  });
}

/** Clearance counts most, above all indoors. The pose faces the longest view that ends on something. */
function ratePose(sceneState: SceneState, feet: Vec3): RatedPose {
  const origin = addScaled(feet, UP, CHEST_HEIGHT);
  const freeDistance = (direction: Vec3) =>
    raycast(sceneState, { origin, direction }, { limit: VIEW_RANGE })?.along ?? VIEW_RANGE;
  const views = HEADINGS.map((heading) => ({ heading, depth: freeDistance(rotateAboutUp(Y_AXIS, heading)) }));
  views.sort((a, b) => b.depth - a.depth);
  const headroom = CHEST_HEIGHT + freeDistance(UP);
  const enclosed = views.filter((view) => view.depth < VIEW_RANGE);
  const clearance = Math.min(1.5, ...views.map((view) => view.depth));
  const isIndoors = headroom > 2 && headroom < VIEW_RANGE && enclosed.length > HEADINGS.length * 0.7;
  const view = enclosed[0] ?? itemAt(views, 0);
  return { feet, heading: view.heading, score: clearance * (isIndoors ? 4 : 1) + view.depth / VIEW_RANGE };
}
