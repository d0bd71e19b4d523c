import { distanceToBox } from '../../geometry/box';
import type { Viewer } from '../../interaction/viewer';
import type { Arrangement } from '../../review/arrangement';
import type { View } from '../gpu/program';
import type { Stage } from '../stage';
import type { Cell } from './cells';
import { FULL_DETAIL_RANGE, planDraws, type Budget, type DrawPlan } from './draw-plan';
import { frustumOf } from './frustum';
import { Occlusion } from './occlusion';
import type { Track } from './track';

/** About a pixel and a half of a Quest 3. */
const HEADSET_ERROR = 0.0012;
/** Of the 80 that a headset allows, the rest go to caps, markups, handles, controllers and the panel. */
const HEADSET_DRAW_CALLS = 56;
/** At rest, nothing on a screen is out by more than this part of a pixel. */
const PIXELS_AT_REST = 0.5;
const REST_AFTER = 180;

const headsetBudget = (triangles: number): Budget => ({
  error: HEADSET_ERROR,
  triangles,
  drawCalls: HEADSET_DRAW_CALLS,
});
export const restingBudget = ({ pixel }: Viewer): Budget => ({
  error: (PIXELS_AT_REST * pixel) / devicePixelRatio,
  triangles: Infinity,
  drawCalls: 200,
});

/** Decides each frame how much of the models to draw: within a budget in a headset and while the camera moves. */
export class Detail {
  private readonly occlusion = new Occlusion();
  private lastViewer: Viewer | undefined;
  private movedAt = -Infinity;

  constructor(private readonly stage: Stage) {}

  /** @param reserved triangles that the frame needs for other things */
  planFrame(
    tracks: readonly Track[],
    cells: readonly Cell[],
    views: readonly View[],
    viewer: Viewer,
    arrangement: Arrangement,
    reserved: number,
  ): DrawPlan {
    const { stage } = this;
    if (viewer.isImmersed) {
      this.occlusion.update(viewer.eye, arrangement, cells);
      return this.plan(
        tracks,
        views,
        viewer,
        headsetBudget(stage.headsetGovernor.triangles - reserved),
        true,
      );
    }
    if (this.lastViewer && viewer !== this.lastViewer) this.movedAt = performance.now();
    this.lastViewer = viewer;
    const isMoving = performance.now() - this.movedAt < REST_AFTER;
    const budget = {
      ...restingBudget(viewer),
      ...(isMoving && { triangles: stage.screenGovernor.triangles }),
    };
    const plan = this.plan(tracks, views, viewer, budget, false);
    if (plan.isCoarsened) stage.invalidateAfter(REST_AFTER);
    stage.isGoverned = isMoving;
    return plan;
  }

  /** The camera's next place is a fresh start, to be drawn in full at once. */
  startAfresh(): void {
    [this.lastViewer, this.movedAt] = [undefined, -Infinity];
  }

  private plan(
    tracks: readonly Track[],
    views: readonly View[],
    { eye }: Viewer,
    budget: Budget,
    skipsHidden: boolean,
  ): DrawPlan {
    const isInView = frustumOf(
      views.map((view) => view.matrix.m),
      this.stage.space.origin.peek(),
    );
    const rangeOf = (cell: Cell) => {
      if (!isInView(cell.box)) return undefined;
      const range = distanceToBox(cell.box, eye);
      return skipsHidden && range >= FULL_DETAIL_RANGE && this.occlusion.hides(cell) ? undefined : range;
    };
    return planDraws(tracks, rangeOf, budget);
  }
}
