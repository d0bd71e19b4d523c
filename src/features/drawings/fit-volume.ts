import { type Box, boxCentre, isEmptyBox, unionOfBoxes } from '../../geometry/math/box';
import { AXIS_INDICES, itemAt } from '../../geometry/math/lists';
import { fromPlane, isHorizontalPlane, type Plane, planeFrameOf } from '../../geometry/math/plane';
import { invert, transformedBox } from '../../geometry/math/transform';
import { addScaled, UP, type Vec2, type Vec3, X_AXIS } from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import { isKindOf } from '../../ifc/product-classes';
import type { Element } from '../../model/element';
import type { Storey } from '../../model/model';
import { PLAN_CUT_HEIGHT } from '../../review/scene/clipping-planes';
import type { SceneState } from '../../review/scene/scene-state';
import { SCALES } from './records';
import { axesOfDrawing, frameOfDrawing, solidsIn, type ViewVolume } from './view-volume';

/** A view volume that is fitted to the model, with a scale at which it fits on paper. */
export interface FittedVolume extends ViewVolume {
  readonly scale: number;
}

/** For each elevation, the direction to its viewer. */
export const ELEVATIONS = {
  South: [0, -1, 0],
  East: [1, 0, 0],
  North: [0, 1, 0],
  West: [-1, 0, 0],
} satisfies Record<string, Vec3>;

/** A plan sees this far below its floor, in metres. */
const BELOW_FLOOR = 0.8;
/** In metres. */
const USUAL_PLAN_DEPTH = PLAN_CUT_HEIGHT + BELOW_FLOOR;
/** The free space for dimensions on each side, in millimetres on paper. */
const MARGIN = 28;
/** The most that a new drawing takes, in millimetres on paper. */
const LARGEST_ON_PAPER: Vec2 = [1000, 700];
/** In metres. A drawing's record holds no greater width, height or depth. */
const LARGEST_SIDE = 10_000;

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return itemAt(sorted, Math.floor(sorted.length / 2));
}

/** Leaves out what lies far from all the rest, such as a marker at the origin of a map. */
function withoutOutliers(sceneState: SceneState, solids: readonly Element[]): Element[] {
  if (solids.length === 0) return [];
  const centres = solids.map((solid) => boxCentre(sceneState.looseBoxOf(solid)));
  const medianX = median(centres.map(([x]) => x));
  const medianY = median(centres.map(([, y]) => y));
  const distances = centres.map(([x, y]) => Math.hypot(x - medianX, y - medianY));
  const farthest = Math.max(500, 20 * median(distances));
  return solids.filter((_, index) => itemAt(distances, index) <= farthest);
}

/** Gives the solids that pass the test, or all of them if none does. */
function preferring(solids: readonly Element[], test: (solid: Element) => boolean): readonly Element[] {
  const passing = solids.filter(test);
  return passing.length > 0 ? passing : solids;
}

const isTerrain = ({ className }: Element): boolean =>
  isKindOf(className, 'IfcSite') || isKindOf(className, 'IfcGeographicElement');

const widthAndHeight = ({ min, max }: Box): Vec2 => [max[0] - min[0], max[1] - min[1]];

/** The largest usual scale at which the building, and at least half of the whole view, fit on paper. */
function scaleToFit(buildingSize: Vec2, viewSize: Vec2): number {
  const fitsAlong = (axis: 0 | 1, scale: number) =>
    (1000 * Math.max(buildingSize[axis], viewSize[axis] / 2)) / scale <= LARGEST_ON_PAPER[axis];
  const largestScale = Math.max(...viewSize) < 9 ? 50 : 100;
  const fitting = SCALES.find((scale) => scale >= largestScale && fitsAlong(0, scale) && fitsAlong(1, scale));
  return fitting ?? itemAt(SCALES, -1);
}

/** Adds the margin at both ends, and rounds up to a decimetre. */
function withMargins(metres: number, scale: number): number {
  const decimetres = Math.ceil(10 * metres + (20 * MARGIN * scale) / 1000);
  return Math.min(LARGEST_SIDE, decimetres / 10);
}

/** The depth that reaches a little beyond a box in the drawing's axes, rounded up to a decimetre. */
function depthToHold(box: Box): number {
  const decimetres = Math.ceil(10 * (0.1 - box.min[2]));
  return Math.min(LARGEST_SIDE, decimetres / 10);
}

/** Fits all that lies behind a plane, as deep as it goes unless a depth is given. Terrain does not widen the volume. */
function fitBehind(sceneState: SceneState, plane: Plane, depth?: number): FittedVolume {
  const { right } = planeFrameOf(plane);
  const unbounded = { ...plane, right, width: Infinity, height: Infinity, depth: depth ?? Infinity };
  const inverse = invert(axesOfDrawing(unbounded));
  const boxInView = (solids: readonly Element[]) =>
    unionOfBoxes(solids.map((solid) => transformedBox(inverse, sceneState.looseBoxOf(solid))));

  const behind = withoutOutliers(sceneState, solidsIn(sceneState, unbounded));
  const built = preferring(behind, (solid) => !isTerrain(solid));
  if (built.length === 0) throw new InputError('there is nothing behind that plane to draw');

  // The walls are the building. What is far larger than they are, and is not cut, is its grounds.
  const walls = preferring(built, ({ className }) => isKindOf(className, 'IfcWall'));
  const buildingSize = widthAndHeight(boxInView(walls));
  const largestPart = 1.5 * Math.max(...buildingSize);
  const isPartOfBuilding = (solid: Element) =>
    sceneState.isCutBy(plane, solid) || Math.max(...widthAndHeight(boxInView([solid]))) <= largestPart;
  const box = boxInView(preferring(built, isPartOfBuilding));

  const viewSize = widthAndHeight(box);
  const scale = scaleToFit(buildingSize, viewSize);
  const [x, y] = boxCentre(box);
  return {
    origin: fromPlane(frameOfDrawing(unbounded), [x, y]),
    normal: plane.normal,
    right,
    width: withMargins(viewSize[0], scale),
    height: withMargins(viewSize[1], scale),
    scale,
    depth: depth ?? depthToHold(boxInView(built)),
  };
}

/** A level cut that looks down sees a little below the floor that it is over. */
function depthOfLevelCut({ models }: SceneState, { origin, normal }: Plane): number {
  const storey = models.find(({ storeys }) => storeys.length > 0)?.storeyAt(origin[2]);
  if (!storey || normal[2] <= 0) return USUAL_PLAN_DEPTH;
  const overFloor = origin[2] - storey.elevation;
  return overFloor >= 0 ? overFloor + BELOW_FLOOR : USUAL_PLAN_DEPTH;
}

export function fitVolumeToCut(sceneState: SceneState, plane: Plane): FittedVolume {
  return fitBehind(
    sceneState,
    plane,
    isHorizontalPlane(plane) ? depthOfLevelCut(sceneState, plane) : undefined,
  );
}

/** A storey that has nothing of its own, such as a roof level, shows what is below it, or else the model's extent. */
export function fitVolumeToStorey(sceneState: SceneState, { elevation }: Storey): FittedVolume {
  const cutHeight = elevation + PLAN_CUT_HEIGHT;
  const plane: Plane = { origin: [0, 0, cutHeight], normal: UP };
  const holdsAnything = (depth: number) =>
    solidsIn(sceneState, { ...plane, right: X_AXIS, width: Infinity, height: Infinity, depth }).length > 0;
  if (holdsAnything(USUAL_PLAN_DEPTH)) return fitBehind(sceneState, plane, USUAL_PLAN_DEPTH);
  if (holdsAnything(Infinity)) return fitBehind(sceneState, plane);
  const topView = fitVolumeToElevation(sceneState, UP);
  const [x, y] = topView.origin;
  return { ...topView, origin: [x, y, cutHeight], depth: USUAL_PLAN_DEPTH };
}

export function fitVolumeToElevation(sceneState: SceneState, towardsViewer: Vec3): FittedVolume {
  const solids = withoutOutliers(sceneState, sceneState.visibleSolids());
  const box = unionOfBoxes(solids.map((solid) => sceneState.looseBoxOf(solid)));
  if (isEmptyBox(box)) throw new InputError('nothing is shown that could be drawn');
  let modelDepth = 0;
  for (const axis of AXIS_INDICES)
    modelDepth += Math.abs(towardsViewer[axis]) * (box.max[axis] - box.min[axis]);
  const origin = addScaled(boxCentre(box), towardsViewer, modelDepth / 2 + 0.5);
  return fitBehind(sceneState, { origin, normal: towardsViewer });
}
