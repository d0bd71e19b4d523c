import polylabel from 'polylabel';
import type { Primitive } from '../../../formats/plot/primitives';
import { type Box, boxAround, overlap } from '../../../geometry/math/box';
import { frameOf, fromPlane, toPlane } from '../../../geometry/math/plane';
import { type Region, regionArea } from '../../../geometry/math/polygon';
import { polar, type Rect, rectAbout, rectCorners, rectHolds, rectsMeet } from '../../../geometry/math/rect';
import { regionWithout } from '../../../geometry/math/regions';
import { UP, type Vec2 } from '../../../geometry/math/vector';
import { cutParts } from '../../../geometry/mesh/plane-cut';
import { isKindOf } from '../../../ifc/product-classes';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';
import { frameOfDrawing, type Framing, rectOfDrawing } from '../framing';

export interface SpaceLabel {
  readonly name: string;
  readonly longName: string;
  /** Of its floor, in square metres. */
  readonly area: number;
  readonly at: Vec2;
  /** How far it is from there to the nearest wall. */
  readonly room: number;
}

/** A room's floor is measured this far above its lowest point, in metres. */
const OVER_FLOOR = 0.02;
/** A label keeps clear of these and of door swings, where that leaves it so many metres all round. */
const CLUTTER = ['IfcFurnishingElement', 'IfcStair', 'IfcStairFlight', 'IfcColumn'];
const ENOUGH_ROOM = 0.7;
/** To the roomiest spot, in metres: half a millimetre at 1:100. */
const NEAR_ENOUGH = 0.05;

const roomiest = (regions: readonly Region[]) =>
  regions
    .map(({ outer, holes }) => polylabel([outer, ...holes], NEAR_ENOUGH))
    .sort((a, b) => b.distance - a.distance)[0];

/** Where a label has most room, clear of as much as leaves it enough. @param choices the most obstacles first */
function poleOf(region: Region, choices: readonly (readonly Rect[])[]) {
  const middle = roomiest([region])!;
  const around = rectAbout([middle[0], middle[1]], [2 * middle.distance, 2 * middle.distance]);
  for (const obstacles of choices) {
    if (!obstacles.some((obstacle) => rectsMeet(obstacle, around))) break;
    const taken = obstacles.map((obstacle) => ({ outer: rectCorners(obstacle), holes: [] }));
    const clear = roomiest(regionWithout(region, taken));
    if (clear && clear.distance >= Math.min(ENOUGH_ROOM, 0.8 * middle.distance)) return clear;
  }
  return middle;
}

/** The rooms that a plan passes through, each labelled where it is roomiest. */
export function spaceLabelsOn(
  sceneState: SceneState,
  framing: Framing,
  solids: readonly Element[],
  swings: readonly Primitive[],
): SpaceLabel[] {
  const frame = frameOfDrawing(framing);
  const swept = swings.flatMap((arc) => {
    if (arc.kind !== 'arc') return [];
    const ends = [0, 0.5, 1].map((share) => polar(arc.at, arc.from + share * arc.sweep, arc.radius));
    return boxAround([arc.at, ...ends].flatMap((point) => fromPlane(frame, point)));
  });
  const clutter = solids
    .filter(({ className }) => CLUTTER.some((kind) => isKindOf(className, kind)))
    .map((solid) => sceneState.boundOf(solid));
  const { revision } = sceneState;
  const [x, y, level] = framing.origin;
  return revision.elements.flatMap((space): SpaceLabel[] => {
    const body =
      space.className === 'IfcSpace' && revision.exists(space) ? sceneState.bodyOf(space) : undefined;
    if (!body || body.box.min[2] > level || body.box.max[2] < level - 0.3) return [];
    const floor = frameOf({ origin: [x, y, body.box.min[2] + OVER_FLOOR], normal: UP });
    const regions = cutParts(body.fragments, floor)
      .regions.map(({ region }) => region)
      .sort((a, b) => regionArea(b) - regionArea(a));
    if (!regions[0]) return [];
    const footprints = (boxes: readonly Box[]) =>
      boxes
        .filter((box) => overlap(box, body.box))
        .map(({ min, max }) => ({ min: toPlane(floor, min), max: toPlane(floor, max) }));
    const things = footprints(clutter);
    const pole = poleOf(regions[0], [[...things, ...footprints(swept)], things]);
    const at = toPlane(frame, fromPlane(floor, [pole[0], pole[1]]));
    const label = {
      name: revision.nameOf(space),
      longName: space.longName,
      area: regions.reduce((sum, region) => sum + regionArea(region), 0),
      at,
      room: pole.distance,
    };
    return rectHolds(rectOfDrawing(framing), at) ? [label] : [];
  });
}
