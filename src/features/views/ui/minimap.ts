import { computed, type ReadonlySignal } from '@preact/signals-core';
import {
  type Box,
  boxCentre,
  commonPart,
  distanceToBox,
  isEmptyBox,
  overlap,
  unionOf,
} from '../../../geometry/math/box';
import type { Plane } from '../../../geometry/math/plane';
import type { Loop } from '../../../geometry/math/polygon';
import { clamp, UP, type Vec2, type Vec3 } from '../../../geometry/math/vector';
import { isKindOf } from '../../../ifc/product-classes';
import { headingOf } from '../../../interaction/navigation/camera';
import { storeyInUse } from '../../../interaction/navigation/current-storey';
import { floorBelow, isDoor } from '../../../interaction/navigation/walk-collision';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { PLAN_CUT_HEIGHT } from '../../../review/scene/clipping';
import { PLAN_SIZE, type PlanRow } from '../../../ui/panel';

/** A larger storey is shown only around the person, in a window that moves in steps. In metres. */
const WIDEST = 60;
const STEP = 15;

/** The cut through the storey that the person is on, with their place in it. */
export function minimap(workspace: Workspace): ReadonlySignal<PlanRow | undefined> {
  const { navigation } = workspace;
  const { committed } = workspace.scene;
  const { viewer } = workspace.navigation;
  const storey = computed(() => storeyInUse(workspace, 'underfoot'));
  const plane = computed(
    (): Plane | undefined =>
      storey.value && { origin: [0, 0, storey.value.elevation + PLAN_CUT_HEIGHT], normal: UP },
  );
  const solids = computed(() => {
    const sceneState = committed.value;
    const cutter = plane.value;
    return cutter
      ? sceneState.visibleSolids().filter((solid) => sceneState.isCutBy(cutter, solid) && !isDoor(solid))
      : [];
  });
  const whole = computed(() => unionOf(solids.value.map((solid) => committed.value.boundOf(solid))));
  const isBuilt = (solid: Element) =>
    ['IfcWall', 'IfcColumn'].some((kind) =>
      isKindOf((committed.value.revision.wholeOf(solid) ?? solid).className, kind),
    );
  const built = computed(() =>
    unionOf(solids.value.filter(isBuilt).map((solid) => committed.value.boundOf(solid))),
  );
  /** One who looks at the site from afar wants its building, and not the corner that is nearest. */
  const focus = () =>
    navigation.isWalking.value ||
    viewer.value.isImmersed ||
    isEmptyBox(built.value) ||
    distanceToBox(built.value, viewer.value.eye) < STEP
      ? viewer.value.eye
      : boxCentre(built.value);
  const [east, north] = [0, 1].map((axis) =>
    computed(() => {
      const low = whole.value.min[axis]! + WIDEST / 2;
      const high = whole.value.max[axis]! - WIDEST / 2;
      return low >= high ? (low + high) / 2 : clamp(Math.round(focus()[axis]! / STEP) * STEP, low, high);
    }),
  );

  return computed(() => {
    const sceneState = committed.value;
    const cutter = plane.value;
    const level = storey.value;
    if (!cutter || !level || isEmptyBox(whole.value)) return undefined;
    const corner = (sign: number): Vec3 => [
      east!.value + (sign * WIDEST) / 2,
      north!.value + (sign * WIDEST) / 2,
      sign * Infinity,
    ];
    const window: Box = commonPart(whole.value, { min: corner(-1), max: corner(1) });
    const metresPerUnit =
      1.1 * Math.max(...PLAN_SIZE.map((side, axis) => (window.max[axis]! - window.min[axis]!) / side));
    const onPlan = ([x, y]: Vec2 | Vec3): Vec2 => [
      PLAN_SIZE[0] / 2 + (x - east!.value) / metresPerUnit,
      PLAN_SIZE[1] / 2 - (y - north!.value) / metresPerUnit,
    ];
    const trace = (points: Loop) =>
      `M${points
        .map((point) =>
          onPlan(point)
            .map((part) => part.toFixed(1))
            .join(' '),
        )
        .join('L')}`;
    const paths = { solid: '', faint: '' };
    for (const solid of solids.value.filter((each) => overlap(window, sceneState.boundOf(each)))) {
      const { regions, paths: open } = sceneState.cutOf(cutter, solid);
      for (const { region } of regions)
        for (const loop of [region.outer, ...region.holes])
          paths[isBuilt(solid) ? 'solid' : 'faint'] += `${trace(loop)}Z`;
      for (const path of open) paths.faint += trace(path);
    }
    return {
      kind: 'plan',
      label: `Plan of ${sceneState.revision.labelOf(level.element)}`,
      ...paths,
      here() {
        const [x, y] = onPlan(viewer.value.eye);
        return {
          at: [clamp(x, 12, PLAN_SIZE[0] - 12), clamp(y, 12, PLAN_SIZE[1] - 12)],
          heading: headingOf(viewer.value),
        };
      },
      choose([x, y]) {
        const spot: Vec3 = [
          east!.value + (x - PLAN_SIZE[0] / 2) * metresPerUnit,
          north!.value - (y - PLAN_SIZE[1] / 2) * metresPerUnit,
          level.elevation + 0.5,
        ];
        const feet = floorBelow(committed.value, spot, 1.2);
        if (feet) navigation.goTo({ stance: { feet, heading: headingOf(viewer.value) } });
        else workspace.notify('There is no floor there.');
      },
    };
  });
}
