import { computed, type ReadonlySignal } from '@preact/signals-core';
import {
  type Box,
  boxCentre,
  boxesOverlap,
  boxIntersection,
  distanceToBox,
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
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import type { Storey } from '../../../model/model';
import { PLAN_CUT_HEIGHT } from '../../../review/scene/clipping-planes';
import type { SceneState } from '../../../review/scene/scene-state';
import { PLAN_SIZE, type PlanRow } from '../../../ui/panel';

type MinimapWorkspace = Pick<Workspace, 'models' | 'scene' | 'selection' | 'navigation' | 'notify'>;

/** A storey that is larger than this is shown only around the person. In metres. */
const WINDOW_SIZE = 60;
/** That window moves in steps of this. In metres. */
const WINDOW_STEP = 15;
/** The person's marker stays this far inside the plan's edges. In the plan's units. */
const MARKER_MARGIN = 12;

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

  svgPath(points: Loop): string {
    const pairs = points.map((point) => {
      const [x, y] = this.toPlan(point);
      return `${x.toFixed(1)} ${y.toFixed(1)}`;
    });
    return `M${pairs.join('L')}`;
  }
}

/** Follows the person with a cut through the storey that they are on, and their position in it. */
export function minimap(workspace: MinimapWorkspace): ReadonlySignal<PlanRow | undefined> {
  const { navigation } = workspace;
  const { committed } = workspace.scene;
  const storey = computed(() => currentStorey(workspace, { prefersFloorBelow: true }));
  const cutPlane = computed(
    (): Plane | undefined =>
      storey.value && { origin: [0, 0, storey.value.elevation + PLAN_CUT_HEIGHT], normal: UP },
  );
  const cutSolids = computed(() => {
    const sceneState = committed.value;
    const plane = cutPlane.value;
    if (!plane) return [];
    return sceneState.visibleSolids().filter((solid) => sceneState.isCutBy(plane, solid) && !isDoor(solid));
  });
  const boundsOf = (solids: readonly Element[]) =>
    unionOfBoxes(solids.map((solid) => committed.value.looseBoxOf(solid)));
  const storeyBounds = computed(() => boundsOf(cutSolids.value));
  const buildingBounds = computed(() =>
    boundsOf(cutSolids.value.filter((solid) => isWallOrColumn(committed.value, solid))),
  );

  /** One who looks at the site from afar wants its building, and not the corner that is nearest. */
  function pointOfInterest(): Vec3 {
    const { eye, isImmersed } = navigation.viewer.value;
    if (navigation.isWalking.value || isImmersed) return eye;
    const building = buildingBounds.value;
    const isNear = isEmptyBox(building) || distanceToBox(building, eye) < WINDOW_STEP;
    return isNear ? eye : boxCentre(building);
  }

  function windowCentre(axis: 0 | 1): number {
    const lowest = storeyBounds.value.min[axis] + WINDOW_SIZE / 2;
    const highest = storeyBounds.value.max[axis] - WINDOW_SIZE / 2;
    if (lowest >= highest) return (lowest + highest) / 2;
    const stepped = Math.round(pointOfInterest()[axis] / WINDOW_STEP) * WINDOW_STEP;
    return clamp(stepped, lowest, highest);
  }

  // Each coordinate is a signal of its own, so that the plan is drawn again only when the window takes a step.
  const centreX = computed(() => windowCentre(0));
  const centreY = computed(() => windowCentre(1));

  return computed(() => {
    const sceneState = committed.value;
    const plane = cutPlane.value;
    const shownStorey = storey.value;
    if (!plane || !shownStorey || isEmptyBox(storeyBounds.value)) return undefined;
    const mapping = new PlanMapping(storeyBounds.value, [centreX.value, centreY.value]);
    return {
      kind: 'plan',
      label: `Plan of ${sceneState.revision.labelOf(shownStorey.element)}`,
      ...cutPaths(sceneState, plane, cutSolids.value, mapping),
      here: () => markerOf(navigation.viewer.value, mapping),
      choose: (point) => standAt(workspace, mapping.toWorld(point), shownStorey),
    };
  });
}

function isWallOrColumn({ revision }: SceneState, solid: Element): boolean {
  const { className } = revision.wholeOf(solid) ?? solid;
  return isKindOf(className, 'IfcWall') || isKindOf(className, 'IfcColumn');
}

/** Walls and columns are drawn solid. Everything else, and any cut that does not close, is drawn faintly. */
function cutPaths(
  sceneState: SceneState,
  plane: Plane,
  solids: readonly Element[],
  mapping: PlanMapping,
): Pick<PlanRow, 'solid' | 'faint'> {
  const paths = { solid: '', faint: '' };
  for (const solid of solids) {
    if (!boxesOverlap(mapping.bounds, sceneState.looseBoxOf(solid))) continue;
    const cut = sceneState.cutOf(plane, solid);
    const style = isWallOrColumn(sceneState, solid) ? 'solid' : 'faint';
    const loops = cut.regions.flatMap(({ region }) => [region.outer, ...region.holes]);
    for (const loop of loops) paths[style] += `${mapping.svgPath(loop)}Z`;
    for (const path of cut.paths) paths.faint += mapping.svgPath(path);
  }
  return paths;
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
