import { computed, type ReadonlySignal } from '@preact/signals-core';
import {
  type Box,
  boxCentre,
  boxesOverlap,
  boxIntersection,
  distanceToBox,
  EMPTY_BOX,
  isEmptyBox,
  unionOfBoxes,
} from '../../../geometry/math/box';
import type { Plane } from '../../../geometry/math/plane';
import type { Loop } from '../../../geometry/math/polygon';
import { clamp, subtract, UP, type Vec2, type Vec3 } from '../../../geometry/math/vector';
import { isKindOf } from '../../../ifc/product-classes';
import { headingOf } from '../../../interaction/navigation/camera';
import { currentStorey } from '../../../interaction/navigation/current-storey';
import type { Viewpoint } from '../../../interaction/navigation/viewpoint';
import { floorBelow, isDoor } from '../../../interaction/navigation/walk-collision';
import { slicedComputed } from '../../../interaction/sliced-computed';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import type { Storey } from '../../../model/model';
import { PLAN_CUT_HEIGHT } from '../../../review/scene/clipping-planes';
import type { SceneState } from '../../../review/scene/scene-state';
import { PLAN_SIZE, type PlanOutline, type PlanRow } from '../../../ui/panel';

type MinimapWorkspace = Pick<Workspace, 'models' | 'scene' | 'selection' | 'navigation' | 'notify'>;

/** A storey that is larger than this is shown only around the person. In metres. */
const WINDOW_SIZE = 60;
/** That window moves in steps of this. In metres. */
const WINDOW_STEP = 15;
/** The person's marker stays this far inside the plan's edges. In the plan's units. */
const MARKER_MARGIN = 12;

/** Solids are tested this many at a time for whether the plan cuts them. */
const SOLIDS_PER_STEP = 1000;

/** What the plan's plane passes through. */
interface StoreyCut {
  readonly sceneState: SceneState;
  readonly storey: Storey;
  readonly plane: Plane;
  readonly solids: readonly Element[];
  readonly bounds: Box;
  /** The box around the walls and columns. */
  readonly buildingBounds: Box;
}

/** Maps the part of a storey that is shown to the plan's units, whose Y points down. */
class PlanMapping {
  readonly bounds: Box;
  private readonly metresPerUnit: number;

  constructor(
    storeyBounds: Box,
    private readonly centre: Vec2,
  ) {
    const [x, y] = centre;
    const half = WINDOW_SIZE / 2;
    const window: Box = { min: [x - half, y - half, -Infinity], max: [x + half, y + half, Infinity] };
    this.bounds = boxIntersection(storeyBounds, window);
    const [width, depth] = subtract(this.bounds.max, this.bounds.min);
    // A tenth more leaves a margin.
    this.metresPerUnit = 1.1 * Math.max(width / PLAN_SIZE[0], depth / PLAN_SIZE[1]);
  }

  toPlan([x, y]: Vec2 | Vec3): Vec2 {
    const { centre, metresPerUnit } = this;
    return [
      PLAN_SIZE[0] / 2 + (x - centre[0]) / metresPerUnit,
      PLAN_SIZE[1] / 2 - (y - centre[1]) / metresPerUnit,
    ];
  }

  toWorld([x, y]: Vec2): Vec2 {
    const { centre, metresPerUnit } = this;
    return [
      centre[0] + (x - PLAN_SIZE[0] / 2) * metresPerUnit,
      centre[1] - (y - PLAN_SIZE[1] / 2) * metresPerUnit,
    ];
  }

  outlineOf(points: Loop, isClosed: boolean, isSolid: boolean): PlanOutline {
    let top = Infinity;
    let bottom = -Infinity;
    const pairs = points.map((point) => {
      const [x, y] = this.toPlan(point);
      top = Math.min(top, y);
      bottom = Math.max(bottom, y);
      return `${x.toFixed(1)} ${y.toFixed(1)}`;
    });
    return { path: `M${pairs.join('L')}${isClosed ? 'Z' : ''}`, isSolid, top, bottom };
  }
}

/**
 * Follows the person with a cut through the storey that they are on, and their position in it. In a headset the cut
 * is spread over many frames, and the previous plan shows until it is done.
 */
export function minimap(workspace: MinimapWorkspace): ReadonlySignal<PlanRow | undefined> {
  const { navigation } = workspace;
  const { committed } = workspace.scene;
  const storey = computed(() => currentStorey(workspace, { prefersFloorBelow: true }));
  const cutPlane = computed(
    (): Plane | undefined =>
      storey.value && { origin: [0, 0, storey.value.elevation + PLAN_CUT_HEIGHT], normal: UP },
  );
  const isSpread = () => navigation.isImmersed.peek();
  const storeyCut = slicedComputed(
    () => findCutSolids(committed.value, storey.value, cutPlane.value),
    isSpread,
  );

  /** One who looks at the site from afar wants its building, and not the corner that is nearest. */
  function pointOfInterest(building: Box): Vec3 {
    const { eye, isImmersed } = navigation.viewer.value;
    if (navigation.isWalking.value || isImmersed) return eye;
    const isNear = isEmptyBox(building) || distanceToBox(building, eye) < WINDOW_STEP;
    return isNear ? eye : boxCentre(building);
  }

  function windowCentre(axis: 0 | 1): number {
    const cut = storeyCut.value;
    if (!cut) return 0;
    const lowest = cut.bounds.min[axis] + WINDOW_SIZE / 2;
    const highest = cut.bounds.max[axis] - WINDOW_SIZE / 2;
    if (lowest >= highest) return (lowest + highest) / 2;
    const stepped = Math.round(pointOfInterest(cut.buildingBounds)[axis] / WINDOW_STEP) * WINDOW_STEP;
    return clamp(stepped, lowest, highest);
  }

  // Each coordinate is a signal of its own, so that the plan is drawn again only when the window takes a step.
  const centreX = computed(() => windowCentre(0));
  const centreY = computed(() => windowCentre(1));

  const mapping = computed(
    () => storeyCut.value && new PlanMapping(storeyCut.value.bounds, [centreX.value, centreY.value]),
  );
  const drawn = slicedComputed(() => drawPlan(workspace, storeyCut.value, mapping.value), isSpread);
  // The first plan is empty until it is drawn, so that the rows under it do not jump.
  return computed(
    () =>
      drawn.value ??
      (storeyCut.value && mapping.value && planRow(workspace, storeyCut.value, mapping.value, [])),
  );
}

function* findCutSolids(
  sceneState: SceneState,
  storey: Storey | undefined,
  plane: Plane | undefined,
): Generator<void, StoreyCut | undefined> {
  if (!storey || !plane) return undefined;
  const solids: Element[] = [];
  let bounds = EMPTY_BOX;
  let buildingBounds = EMPTY_BOX;
  const added = [...sceneState.revision.added.values()].filter((element) => sceneState.isSolid(element));
  for (const list of [...sceneState.models.map((model) => model.solids), added]) {
    for (let first = 0; first < list.length; first += SOLIDS_PER_STEP) {
      if (first > 0) yield;
      const cut = list
        .slice(first, first + SOLIDS_PER_STEP)
        .filter((solid) => sceneState.isCutBy(plane, solid) && sceneState.isVisible(solid) && !isDoor(solid));
      const boxOf = (solid: Element) => sceneState.looseBoxOf(solid);
      const walls = cut.filter((solid) => isWallOrColumn(sceneState, solid));
      solids.push(...cut);
      bounds = unionOfBoxes([bounds, ...cut.map(boxOf)]);
      buildingBounds = unionOfBoxes([buildingBounds, ...walls.map(boxOf)]);
    }
  }
  return isEmptyBox(bounds) ? undefined : { sceneState, storey, plane, solids, bounds, buildingBounds };
}

function isWallOrColumn({ revision }: SceneState, solid: Element): boolean {
  const { className } = revision.wholeOf(solid) ?? solid;
  return isKindOf(className, 'IfcWall') || isKindOf(className, 'IfcColumn');
}

/** Walls and columns are drawn solid. Everything else, and any cut that does not close, is drawn faintly. */
function* drawPlan(
  workspace: MinimapWorkspace,
  cut: StoreyCut | undefined,
  mapping: PlanMapping | undefined,
): Generator<void, PlanRow | undefined> {
  if (!cut || !mapping) return undefined;
  const { sceneState } = cut;
  const outlines: PlanOutline[] = [];
  for (const solid of cut.solids) {
    yield;
    if (!boxesOverlap(mapping.bounds, sceneState.looseBoxOf(solid))) continue;
    const { regions, paths } = sceneState.cutOf(cut.plane, solid);
    const isSolid = isWallOrColumn(sceneState, solid);
    const loops = regions.flatMap(({ region }) => [region.outer, ...region.holes]);
    for (const loop of loops) outlines.push(mapping.outlineOf(loop, true, isSolid));
    for (const path of paths) outlines.push(mapping.outlineOf(path, false, false));
  }
  return planRow(workspace, cut, mapping, outlines);
}

function planRow(
  workspace: MinimapWorkspace,
  { sceneState, storey }: StoreyCut,
  mapping: PlanMapping,
  outlines: readonly PlanOutline[],
): PlanRow {
  return {
    kind: 'plan',
    label: `Plan of ${sceneState.revision.labelOf(storey.element)}`,
    outlines,
    here: () => markerOf(workspace.navigation.viewer.value, mapping),
    choose: (point) => standAt(workspace, mapping.toWorld(point), storey),
  };
}

function markerOf(viewer: Viewpoint, mapping: PlanMapping): ReturnType<PlanRow['here']> {
  const [x, y] = mapping.toPlan(viewer.eye);
  const keepInside = (value: number, size: number) => clamp(value, MARKER_MARGIN, size - MARKER_MARGIN);
  return { at: [keepInside(x, PLAN_SIZE[0]), keepInside(y, PLAN_SIZE[1])], heading: headingOf(viewer) };
}

function standAt({ scene, navigation, notify }: MinimapWorkspace, [x, y]: Vec2, storey: Storey): void {
  const feet = floorBelow(scene.committed.value, [x, y, storey.elevation + 0.5], 1.2);
  if (feet) navigation.goTo({ pose: { feet, heading: headingOf(navigation.viewer.value) } });
  else notify('There is no floor there.');
}
