import { distanceToBox } from '../../../geometry/math/box';
import type { Viewpoint } from '../../../interaction/navigation/viewpoint';
import type { SceneState } from '../../../review/scene/scene-state';
import type { RenderView } from '../../gpu/program';
import type { Renderer } from '../../renderer';
import type { Cell } from '../batching/cells';
import type { DrawBatch } from '../batching/draw-batch';
import { type Budget, type DrawPlan, FULL_DETAIL_RANGE, planDraws } from './draw-plan';
import { frustumOf } from './frustum';
import { Occlusion } from './occlusion-culler';

/** About a pixel and a half of a Quest 3. */
const HEADSET_ERROR = 0.0012;
/** Of the 80 that a headset allows, the rest go to caps, markups, handles, controllers and panels. */
const HEADSET_DRAW_CALLS = 54;
/** At rest, nothing on a screen is out by more than this part of a pixel. */
const PIXELS_AT_REST = 0.5;
const REST_AFTER = 180;

const headsetBudget = (triangles: number, shareOfCalls: number): Budget => ({
  error: HEADSET_ERROR,
  triangles,
  drawCalls: Math.floor(HEADSET_DRAW_CALLS * shareOfCalls),
});
export const restingBudget = ({ pixel }: Viewpoint): Budget => ({
  error: (PIXELS_AT_REST * pixel) / devicePixelRatio,
  triangles: Infinity,
  drawCalls: 200,
});

export interface Frame {
  readonly views: readonly RenderView[];
  readonly viewer: Viewpoint;
  readonly sceneState: SceneState;
  /** Triangles that it needs for other things. */
  readonly reserved: number;
  /** The cells that hold something see-through, and whether any is of the models' own. */
  readonly veiled: ReadonlySet<Cell>;
  readonly veilsModels: boolean;
}

/** Decides each frame how much of the models to draw: within a budget in a headset and while the camera moves. */
export class Detail {
  private readonly occlusion = new Occlusion();
  private lastViewer: Viewpoint | undefined;
  private movedAt = -Infinity;

  constructor(private readonly renderer: Renderer) {}

  /** @param cells those of the models' own geometry, which alone hide and are hidden */
  planFrame(tracks: readonly DrawBatch[], cells: readonly Cell[], frame: Frame): DrawPlan {
    const { renderer } = this;
    const { views, viewer, veiled, veilsModels } = frame;
    if (viewer.isImmersed) {
      // What is see-through is drawn in a second pass, and hides nothing.
      const triangles = renderer.headsetGovernor.triangles - frame.reserved;
      if (veilsModels) return this.plan(tracks, views, viewer, headsetBudget(triangles / 2, 0.6), false);
      // At a table, the eye moves metres of the model in every frame, and has no walls around it.
      const isInside = (viewer.scale ?? 1) === 1;
      if (isInside) this.occlusion.update(viewer.eye, frame.sceneState, cells);
      const again = tracks.flatMap(({ pass, cells: own, sizes }) =>
        pass === 'solid' && veiled.size > 0
          ? own.map((cell, i) => (veiled.has(cell) ? sizes[0]![i]! / 3 : 0))
          : [],
      );
      const spare = Math.max(
        triangles / 2,
        again.reduce((rest, count) => rest - count, triangles),
      );
      return this.plan(tracks, views, viewer, headsetBudget(spare, veiled.size > 0 ? 0.9 : 1), isInside);
    }
    if (this.lastViewer && viewer !== this.lastViewer) this.movedAt = performance.now();
    this.lastViewer = viewer;
    const isMoving = performance.now() - this.movedAt < REST_AFTER;
    const budget = {
      ...restingBudget(viewer),
      ...(isMoving && { triangles: renderer.screenGovernor.triangles }),
    };
    const plan = this.plan(tracks, views, viewer, budget, false);
    if (plan.isCoarsened) renderer.invalidateAfter(REST_AFTER);
    renderer.isGoverned = isMoving;
    return plan;
  }

  /** The camera's next place is a fresh start, to be drawn in full at once. */
  startAfresh(): void {
    this.lastViewer = undefined;
    this.movedAt = -Infinity;
  }

  private plan(
    tracks: readonly DrawBatch[],
    views: readonly RenderView[],
    { eye, flatRange }: Viewpoint,
    budget: Budget,
    skipsHidden: boolean,
  ): DrawPlan {
    const isInView = frustumOf(
      views.map((view) => view.matrix.m),
      this.renderer.space.origin.peek(),
    );
    const rangeOf = (cell: Cell) => {
      if (!isInView(cell.box)) return undefined;
      const range = flatRange ?? distanceToBox(cell.box, eye);
      return skipsHidden && range >= FULL_DETAIL_RANGE && this.occlusion.hides(cell)
        ? undefined
        : range / cell.growth;
    };
    return planDraws(tracks, rangeOf, budget);
  }
}
