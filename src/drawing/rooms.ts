import polylabel from 'polylabel';
import { overlap } from '../geometry/box';
import { frameOf, fromPlane, toPlane } from '../geometry/plane';
import { cutParts } from '../geometry/plane-cut';
import { regionArea, type Region } from '../geometry/polygon';
import { rectAbout, rectCorners, rectHolds, rectsMeet } from '../geometry/rect';
import { regionWithout } from '../geometry/regions';
import { UP, type Vec2 } from '../geometry/vector';
import { isKindOf } from '../ifc/product-classes';
import type { Element } from '../model/element';
import type { Arrangement } from '../review/arrangement';
import { frameOfDrawing, rectOfDrawing, type Framing } from './frames';

export interface RoomLabel {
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
/** A label keeps clear of these, where that leaves it so many metres all round. */
const [CLUTTER, ENOUGH_ROOM] = [['IfcFurnishingElement', 'IfcStair', 'IfcStairFlight', 'IfcColumn'], 0.7];

const roomiest = (regions: readonly Region[]) =>
  regions
    .map(({ outer, holes }) => polylabel([outer, ...holes], 0.02))
    .sort((a, b) => b.distance - a.distance)[0];

/** The rooms that a plan passes through, each labelled where it is roomiest. */
export function roomsOn(arrangement: Arrangement, framing: Framing, solids: readonly Element[]): RoomLabel[] {
  const clutter = solids
    .filter(({ className }) => CLUTTER.some((kind) => isKindOf(className, kind)))
    .map((solid) => arrangement.boundOf(solid));
  const [{ revision }, [x, y, level]] = [arrangement, framing.origin];
  return revision.elements.flatMap((space): RoomLabel[] => {
    const body =
      space.className === 'IfcSpace' && revision.exists(space) ? arrangement.bodyOf(space) : undefined;
    if (!body || body.box.min[2] > level || body.box.max[2] < level - 0.3) return [];
    const floor = frameOf({ origin: [x, y, body.box.min[2] + OVER_FLOOR], normal: UP });
    const regions = cutParts(body.fragments, floor)
      .regions.map(({ region }) => region)
      .sort((a, b) => regionArea(b) - regionArea(a));
    if (!regions[0]) return [];
    const things = clutter
      .filter((box) => overlap(box, body.box))
      .map(({ min, max }) => ({ min: toPlane(floor, min), max: toPlane(floor, max) }));
    const middle = roomiest([regions[0]])!;
    const around = rectAbout([middle[0], middle[1]], [2 * middle.distance, 2 * middle.distance]);
    const clear = things.some((thing) => rectsMeet(thing, around))
      ? roomiest(
          regionWithout(
            regions[0],
            things.map((thing) => ({ outer: rectCorners(thing), holes: [] })),
          ),
        )
      : undefined;
    const pole = clear && clear.distance >= Math.min(ENOUGH_ROOM, 0.8 * middle.distance) ? clear : middle;
    const at = toPlane(frameOfDrawing(framing), fromPlane(floor, [pole[0], pole[1]]));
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
