import type { Axes } from '../../geometry/math/axes';
import { type Box, boxCentre, isEmptyBox, overlap, unionOf } from '../../geometry/math/box';
import { frameOf, fromPlane, isLevel, type Plane, type PlaneFrame } from '../../geometry/math/plane';
import { type Rect, rectAbout } from '../../geometry/math/rect';
import { boundAfter, invert } from '../../geometry/math/transform';
import { addScaled, cross, UP, type Vec3 } from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import { isKindOf } from '../../ifc/product-classes';
import type { Element } from '../../model/element';
import type { Storey } from '../../model/model';
import { PLAN_CUT_HEIGHT } from '../../review/scene/clipping';
import type { SceneState } from '../../review/scene/scene-state';
import { type Drawing, SCALES } from './records';

/** A drawing's place, size and scale. */
export type Framing = Pick<Drawing, 'origin' | 'normal' | 'right' | 'width' | 'height' | 'depth' | 'scale'>;

export const ELEVATIONS = {
  South: [0, -1, 0],
  East: [1, 0, 0],
  North: [0, 1, 0],
  West: [-1, 0, 0],
} satisfies Record<string, Vec3>;
/** A plan sees this far below its floor, in metres. */
const BELOW_FLOOR = 0.8;
/** Room for dimensions, and the most that a new drawing takes, in millimetres on paper. */
const MARGIN = 28;
const LARGEST = [1000, 700] as const;

/** A plan that looks up is a reflected one: it lies as the floor plan does. */
export function frameOfDrawing({ origin, normal, right }: Framing): PlaneFrame {
  return { origin, normal, right, up: cross(isLevel({ origin, normal }) ? UP : normal, right) };
}

export const axesOfDrawing = (framing: Framing): Axes => ({
  origin: framing.origin,
  x: framing.right,
  y: frameOfDrawing(framing).up,
  z: framing.normal,
});
export const rectOfDrawing = ({ width, height }: Framing): Rect => rectAbout([0, 0], [width, height]);
/** Within its axes. */
export const volumeOfDrawing = ({ width, height, depth }: Framing): Box => ({
  min: [-width / 2, -height / 2, -depth],
  max: [width / 2, height / 2, 0],
});

export function solidsIn(sceneState: SceneState, framing: Framing): Element[] {
  const inverse = invert(axesOfDrawing(framing));
  const volume = volumeOfDrawing(framing);
  return sceneState
    .visibleSolids()
    .filter((solid) => overlap(volume, boundAfter(inverse, sceneState.boundOf(solid))));
}

/** Leaves out what lies far from all the rest, such as a marker at the origin of a map. */
function withoutStrays(sceneState: SceneState, solids: readonly Element[]): Element[] {
  const median = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1] ?? 0;
  const centres = solids.map((solid) => boxCentre(sceneState.boundOf(solid)));
  const [x, y] = [0, 1].map((axis) => median(centres.map((centre) => centre[axis]!))) as [number, number];
  const ranges = centres.map((centre) => Math.hypot(centre[0] - x, centre[1] - y));
  const farthest = Math.max(500, 20 * median([...ranges]));
  return solids.filter((_, index) => ranges[index]! <= farthest);
}

/** Frames all that lies behind a plane, as deep as it goes unless a depth is given. Terrain does not widen it. */
function framingBehind(sceneState: SceneState, plane: Plane, depth?: number): Framing {
  const frame = frameOf(plane);
  const endless = {
    ...plane,
    right: frame.right,
    width: Infinity,
    height: Infinity,
    depth: depth ?? Infinity,
    scale: 1,
  };
  const solids = withoutStrays(sceneState, solidsIn(sceneState, endless));
  const inverse = invert(axesOfDrawing(endless));
  const boxOf = (some: readonly Element[]) =>
    unionOf(some.map((solid) => boundAfter(inverse, sceneState.boundOf(solid))));
  const sidesOf = ({ min, max }: Box) => [max[0] - min[0], max[1] - min[1]];
  const preferring = (some: readonly Element[], wanted: (solid: Element) => boolean) =>
    some.some(wanted) ? some.filter(wanted) : some;
  const built = preferring(
    solids,
    ({ className }) => !isKindOf(className, 'IfcSite') && !isKindOf(className, 'IfcGeographicElement'),
  );
  if (built.length === 0) throw new InputError('there is nothing behind that plane to draw');
  // The walls are the building. What is far larger than they, and is not cut, is its grounds.
  const building = sidesOf(boxOf(preferring(built, ({ className }) => isKindOf(className, 'IfcWall'))));
  const box = boxOf(
    preferring(
      built,
      (solid) =>
        sceneState.isCutBy(plane, solid) ||
        Math.max(...sidesOf(boxOf([solid]))) <= 1.5 * Math.max(...building),
    ),
  );
  const sides = sidesOf(box);
  const fits = (scale: number) =>
    LARGEST.every((most, i) => (1000 * Math.max(building[i]!, sides[i]! / 2)) / scale <= most);
  const scale =
    SCALES.find((each) => each >= (Math.max(...sides) < 9 ? 50 : 100) && fits(each)) ?? SCALES.at(-1)!;
  const [width, height] = sides.map((side) =>
    Math.min(10_000, Math.ceil(10 * side + (20 * MARGIN * scale) / 1000) / 10),
  ) as [number, number];
  const [x, y] = boxCentre(box);
  return {
    origin: fromPlane(frameOfDrawing(endless), [x, y]),
    normal: plane.normal,
    right: frame.right,
    width,
    height,
    scale,
    depth: depth ?? Math.min(10_000, Math.ceil(10 * (0.1 - boxOf(built).min[2])) / 10),
  };
}

/** A level cut sees a little below the floor that it is over. */
export function framingOfCut(sceneState: SceneState, plane: Plane): Framing {
  const floor = sceneState.models
    .find(({ storeys }) => storeys.length > 0)
    ?.storeyAt(plane.origin[2])?.elevation;
  const overFloor = plane.origin[2] - (floor ?? Infinity);
  const depth = !isLevel(plane)
    ? undefined
    : plane.normal[2] > 0 && overFloor >= 0
      ? overFloor + BELOW_FLOOR
      : PLAN_CUT_HEIGHT + BELOW_FLOOR;
  return framingBehind(sceneState, plane, depth);
}

/** A storey that has nothing of its own, as a roof level may not, shows what is below it, or else the model's extent. */
export function framingOfStorey(sceneState: SceneState, { elevation }: Storey): Framing {
  const plane: Plane = { origin: [0, 0, elevation + PLAN_CUT_HEIGHT], normal: UP };
  const usual = PLAN_CUT_HEIGHT + BELOW_FLOOR;
  const holdsAnything = (depth: number) =>
    solidsIn(sceneState, { ...plane, right: [1, 0, 0], width: Infinity, height: Infinity, depth, scale: 1 })
      .length > 0;
  if (holdsAnything(usual)) return framingBehind(sceneState, plane, usual);
  if (holdsAnything(Infinity)) return framingBehind(sceneState, plane);
  const whole = framingOfElevation(sceneState, UP);
  return { ...whole, origin: [whole.origin[0], whole.origin[1], plane.origin[2]], depth: usual };
}

/** @param from the direction to the viewer */
export function framingOfElevation(sceneState: SceneState, from: Vec3): Framing {
  const box = unionOf(
    withoutStrays(sceneState, sceneState.visibleSolids()).map((solid) => sceneState.boundOf(solid)),
  );
  if (isEmptyBox(box)) throw new InputError('nothing is shown that could be drawn');
  const reach =
    Math.abs(from.reduce((sum, part, axis) => sum + Math.abs(part) * (box.max[axis]! - box.min[axis]!), 0)) /
    2;
  return framingBehind(sceneState, { origin: addScaled(boxCentre(box), from, reach + 0.5), normal: from });
}
