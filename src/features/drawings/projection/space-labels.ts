import polylabel from 'polylabel';
import type { Primitive } from '../../../formats/plot/primitives';
import { type Box, boxAround, boxesOverlap } from '../../../geometry/math/box';
import { fromPlane, type PlaneFrame, planeFrameOf, toPlane } from '../../../geometry/math/plane';
import { type Region, regionArea } from '../../../geometry/math/polygon';
import { centredRect, type Rect, rectContains, rectCorners, rectsOverlap } from '../../../geometry/math/rect';
import { subtractRegions } from '../../../geometry/math/regions';
import { UP, type Vec2 } from '../../../geometry/math/vector';
import { polarOffset } from '../../../geometry/math/vector2';
import { cutParts } from '../../../geometry/mesh/plane-cut';
import { isKindOf } from '../../../ifc/product-classes';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';
import { frameOfDrawing, rectOfDrawing, type ViewVolume } from '../view-volume';

export interface SpaceLabel {
  readonly name: string;
  readonly longName: string;
  /** The area of the space's floor, in square metres. */
  readonly area: number;
  readonly at: Vec2;
  /** The distance from the label to the nearest wall or obstacle, in metres. */
  readonly clearance: number;
}

/** A region's pole of inaccessibility, which is the point farthest from its boundary. */
interface Pole {
  readonly at: Vec2;
  readonly clearance: number;
}

/** A space's floor is measured this far above its lowest point, in metres. */
const OVER_FLOOR = 0.02;
/** A space whose top is this far below the plan's cut still gets a label, in metres. */
const BELOW_CUT = 0.3;
/** A label keeps clear of these and of door swings, where that leaves it enough clearance. */
const OBSTACLE_CLASSES = ['IfcFurnishingElement', 'IfcStair', 'IfcStairFlight', 'IfcColumn'];
/** In metres. */
const ENOUGH_CLEARANCE = 0.7;
/** A pole is found to this precision, in metres. That is half a millimetre at 1:100. */
const POLE_PRECISION = 0.05;

function poleOf({ outer, holes }: Region): Pole {
  const pole = polylabel([outer, ...holes], POLE_PRECISION);
  return { at: [pole[0], pole[1]], clearance: pole.distance };
}

/** Avoids the first set of obstacles that leaves a label enough clearance. The largest set comes first. */
function labelPole(region: Region, obstacleSets: readonly (readonly Rect[])[]): Pole {
  const middle = poleOf(region);
  const aroundMiddle = centredRect(middle.at, [2 * middle.clearance, 2 * middle.clearance]);
  const leastClearance = Math.min(ENOUGH_CLEARANCE, 0.8 * middle.clearance);
  for (const obstacles of obstacleSets) {
    if (!obstacles.some((obstacle) => rectsOverlap(obstacle, aroundMiddle))) break;
    const taken = obstacles.map((obstacle) => ({ outer: rectCorners(obstacle), holes: [] }));
    const poles = subtractRegions(region, taken).map(poleOf);
    const [best] = poles.sort((a, b) => b.clearance - a.clearance);
    if (best && best.clearance >= leastClearance) return best;
  }
  return middle;
}

/** The box around what each door leaf sweeps, in project coordinates. */
function swingBoxes(swings: readonly Primitive[], frame: PlaneFrame): Box[] {
  return swings
    .filter((primitive) => primitive.kind === 'arc')
    .map(({ at, from, sweep, radius }) => {
      const onArc = [0, 0.5, 1].map((share) => polarOffset(at, from + share * sweep, radius));
      return boxAround([at, ...onArc].flatMap((point) => fromPlane(frame, point)));
    });
}

/** Labels each space that a plan passes through, where it has the most free space. */
export function spaceLabelsOn(
  sceneState: SceneState,
  volume: ViewVolume,
  solids: readonly Element[],
  swings: readonly Primitive[],
): SpaceLabel[] {
  const { revision } = sceneState;
  const frame = frameOfDrawing(volume);
  const [x, y, cutHeight] = volume.origin;
  const sweptBoxes = swingBoxes(swings, frame);
  const obstacleBoxes = solids
    .filter(({ className }) => OBSTACLE_CLASSES.some((obstacle) => isKindOf(className, obstacle)))
    .map((solid) => sceneState.looseBoxOf(solid));

  function labelOf(space: Element): SpaceLabel | undefined {
    const body = sceneState.bodyOf(space);
    if (!body || body.box.min[2] > cutHeight || body.box.max[2] < cutHeight - BELOW_CUT) return undefined;
    const floor = planeFrameOf({ origin: [x, y, body.box.min[2] + OVER_FLOOR], normal: UP });
    const regions = cutParts(body.fragments, floor)
      .regions.map(({ region }) => region)
      .sort((a, b) => regionArea(b) - regionArea(a));
    const [largest] = regions;
    if (!largest) return undefined;
    const footprintsOf = (boxes: readonly Box[]) =>
      boxes
        .filter((box) => boxesOverlap(box, body.box))
        .map(({ min, max }) => ({ min: toPlane(floor, min), max: toPlane(floor, max) }));
    const obstacles = footprintsOf(obstacleBoxes);
    const pole = labelPole(largest, [[...obstacles, ...footprintsOf(sweptBoxes)], obstacles]);
    return {
      name: revision.nameOf(space),
      longName: space.longName,
      area: regions.reduce((sum, region) => sum + regionArea(region), 0),
      at: toPlane(frame, fromPlane(floor, pole.at)),
      clearance: pole.clearance,
    };
  }

  return revision.elements
    .filter((element) => element.className === 'IfcSpace' && revision.exists(element))
    .flatMap((space) => labelOf(space) ?? [])
    .filter(({ at }) => rectContains(rectOfDrawing(volume), at));
}
