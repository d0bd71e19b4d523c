import { distanceToBox } from '../../../geometry/math/box';
import { itemAt } from '../../../geometry/math/lists';
import type { Viewpoint } from '../../../interaction/navigation/viewpoint';
import type { SceneState } from '../../../review/scene/scene-state';
import type { RenderView } from '../../gpu/program';
import type { Renderer } from '../../renderer';
import type { Cell } from '../batching/cells';
import type { DrawBatch } from '../batching/draw-batch';
import { type DrawBudget, type DrawPlan, FULL_DETAIL_DISTANCE, planDraws } from './draw-plan';
import { frustumTestFor } from './frustum';
import { OcclusionCuller } from './occlusion-culler';

/** In radians. It is about a pixel and a half of a Quest 3. */
const HEADSET_ERROR = 0.0012;
/** A headset allows 80 draw calls. The rest go to caps, annotations, handles, controllers and panels. */
const HEADSET_DRAW_CALLS = 54;
/** At rest, nothing on a screen is out by more than this part of a pixel. */
const PIXEL_ERROR_AT_REST = 0.5;
/** The camera rests when it has not moved for this many milliseconds. */
const REST_TIME = 180;

const headsetBudget = (triangles: number, shareOfCalls: number): DrawBudget => ({
  error: HEADSET_ERROR,
  triangles,
  drawCalls: Math.floor(HEADSET_DRAW_CALLS * shareOfCalls),
});

export const restingBudget = ({ pixelAngle }: Viewpoint): DrawBudget => ({
  error: (PIXEL_ERROR_AT_REST * pixelAngle) / devicePixelRatio,
  triangles: Infinity,
  drawCalls: 200,
});

export interface FrameInputs {
  readonly views: readonly RenderView[];
  readonly viewer: Viewpoint;
  readonly sceneState: SceneState;
  readonly batches: readonly DrawBatch[];
  /** The cells of the geometry that came with the models. Only these occlude and are occluded. */
  readonly loadedCells: readonly Cell[];
  /** The frame needs this many triangles for other things. */
  readonly reservedTriangles: number;
  /** The cells that hold a translucent element. */
  readonly translucentCells: ReadonlySet<Cell>;
  /** Whether any of the geometry that came with the models is translucent. */
  readonly hasTranslucentModels: boolean;
}

/** Decides each frame how much of the models to draw. It keeps to a budget in a headset and while the camera moves. */
export class FramePlanner {
  private readonly occlusion = new OcclusionCuller();
  private lastViewer: Viewpoint | undefined;
  private movedAt = -Infinity;

  constructor(private readonly renderer: Renderer) {}

  plan(frame: FrameInputs): DrawPlan {
    return frame.viewer.isImmersed ? this.planForHeadset(frame) : this.planForScreen(frame);
  }

  /** The camera's next place does not count as a movement, and is drawn in full at once. */
  resetMotion(): void {
    this.lastViewer = undefined;
    this.movedAt = -Infinity;
  }

  private planForHeadset(frame: FrameInputs): DrawPlan {
    const { viewer, translucentCells } = frame;
    const triangles = this.renderer.headsetQuality.triangles - frame.reservedTriangles;
    // What is translucent is drawn in a second pass, and hides nothing.
    if (frame.hasTranslucentModels) return this.cullAndPlan(frame, headsetBudget(triangles / 2, 0.6), false);
    // At a table, the eye moves metres of the model in every frame, and has no walls around it.
    const isFullScale = (viewer.scale ?? 1) === 1;
    if (isFullScale) this.occlusion.update(viewer.eye, frame.sceneState, frame.loadedCells);
    const firstPassTriangles = Math.max(triangles / 2, triangles - translucentTriangleCount(frame));
    const shareOfCalls = translucentCells.size > 0 ? 0.9 : 1;
    return this.cullAndPlan(frame, headsetBudget(firstPassTriangles, shareOfCalls), isFullScale);
  }

  private planForScreen(frame: FrameInputs): DrawPlan {
    const { renderer } = this;
    const { viewer } = frame;
    if (this.lastViewer && viewer !== this.lastViewer) this.movedAt = performance.now();
    this.lastViewer = viewer;
    const isMoving = performance.now() - this.movedAt < REST_TIME;
    const atRest = restingBudget(viewer);
    const budget = isMoving ? { ...atRest, triangles: renderer.screenQuality.triangles } : atRest;
    const plan = this.cullAndPlan(frame, budget, false);
    if (plan.isCoarsened) renderer.invalidateAfter(REST_TIME);
    renderer.isFrameBudgeted = isMoving;
    return plan;
  }

  private cullAndPlan(
    { batches, views, viewer }: FrameInputs,
    budget: DrawBudget,
    cullsOccluded: boolean,
  ): DrawPlan {
    const matrices = views.map((view) => view.matrix.m);
    const isInView = frustumTestFor(matrices, this.renderer.floatingOrigin.position.peek());
    const distanceOf = (cell: Cell) => {
      if (!isInView(cell.box)) return undefined;
      const distance = viewer.orthographicDistance ?? distanceToBox(cell.box, viewer.eye);
      const isOccluded = cullsOccluded && distance >= FULL_DETAIL_DISTANCE && this.occlusion.hides(cell);
      return isOccluded ? undefined : distance / cell.errorScale;
    };
    return planDraws(batches, distanceOf, budget);
  }
}

/** Counts the triangles that the translucent pass draws again, at full detail. */
function translucentTriangleCount({ batches, translucentCells }: FrameInputs): number {
  if (translucentCells.size === 0) return 0;
  let indices = 0;
  for (const { pass, cells, indexCounts } of batches) {
    if (pass !== 'solid') continue;
    cells.forEach((cell, i) => {
      if (translucentCells.has(cell)) indices += itemAt(indexCounts, 0)[i]!;
    });
  }
  return indices / 3;
}
