import { itemAt } from '../../geometry/math/lists';
import { meanPoint } from '../../geometry/math/measures';
import { addScaled, distance, type Vec3 } from '../../geometry/math/vector';
import type { Viewpoint } from '../../interaction/navigation/viewpoint';
import type { OverlayAnnotation } from '../../interaction/overlay-annotation';
import { hasLineOfSight } from '../../interaction/raycast';
import type { Units } from '../../model/text/units';
import type { SceneState } from '../../review/scene/scene-state';
import type { RenderView } from '../gpu/program';
import type { Renderer } from '../renderer';
import { AnnotationBuffer } from './annotation-buffer';
import { drawAnnotation } from './draw-annotation';
import { type Label, LabelBatch } from './label-batch';
import { OverlayBuilder } from './overlay-builder';
import { OverlayMesh } from './overlay-mesh';

/** What lies behind a wall stays faintly visible, so that it can be found. */
export const OCCLUDED_OPACITY = 0.3;
const OCCLUDED_LABEL_OPACITY = OCCLUDED_OPACITY + 0.15;
/** With more annotations than this, labels behind walls would hide the building, and are left out. */
const MOST_WITH_OCCLUDED_LABELS = 30;
/**
 * A frame may spend these many milliseconds on building annotations, on finding which labels are occluded, and on
 * painting new labels. What is left follows in the next frames.
 */
const TIME_BUDGETS = {
  headset: { building: 0.6, testing: 0.5, painting: 0.4 },
  screen: { building: Infinity, testing: 8, painting: Infinity },
};
/** An annotation looks the same until the eye has moved by this share of its distance. */
const TOLERATED_DRIFT = 0.03;

export interface AnnotationInputs {
  readonly annotations: readonly OverlayAnnotation[];
  readonly viewer: Viewpoint;
  readonly origin: Vec3;
  readonly sceneState: SceneState;
  readonly units: Units;
}

/** An annotation's labels, and the viewer that its geometry was built for. */
interface BuiltAnnotation {
  readonly labels: readonly Label[];
  readonly viewer: Viewpoint;
}

/** The result of an annotation's line-of-sight test, and what it was tested with. */
interface VisibilityTest {
  readonly isVisible: boolean;
  readonly viewer: Viewpoint;
  readonly sceneState: SceneState;
}

/** Draws the stored annotations. A head never rests, so each one's geometry is reused for as long as it will do. */
export class AnnotationView {
  triangles = 0;
  private readonly lines: OverlayMesh;
  private readonly buffer: AnnotationBuffer<OverlayAnnotation>;
  private readonly labels: LabelBatch;
  private readonly built = new Map<OverlayAnnotation, BuiltAnnotation>();
  private readonly visibilityTests = new WeakMap<OverlayAnnotation, VisibilityTest>();
  private lastInputs: AnnotationInputs | undefined;
  private areLabelsCurrent = false;

  constructor(private readonly renderer: Renderer) {
    this.lines = new OverlayMesh(renderer);
    this.buffer = new AnnotationBuffer(this.lines);
    this.labels = new LabelBatch(renderer);
  }

  prepare(inputs: AnnotationInputs): void {
    const budget = TIME_BUDGETS[inputs.viewer.isImmersed ? 'headset' : 'screen'];
    if (inputs.origin !== this.lastInputs?.origin) this.areLabelsCurrent = false;
    this.discardUnusable(inputs);
    this.lastInputs = inputs;
    this.buildDue(inputs, budget.building);
    this.buffer.upload(inputs.origin);
    // The lines are drawn twice, and each annotation is allowed two quads for labels.
    this.triangles = 2 * this.buffer.triangles + 4 * inputs.annotations.length;
    this.testVisibility(inputs, budget.testing);
    if (!this.areLabelsCurrent) this.uploadLabels(inputs, budget.painting);
  }

  draw(view: RenderView): void {
    if (!view.isSnapshot) this.lines.draw(view, 'behind', OCCLUDED_OPACITY);
    this.lines.draw(view, 'front');
    this.labels.draw(view);
  }

  /** Has the labels made again, as is needed once the font has loaded. */
  invalidate(): void {
    this.areLabelsCurrent = false;
  }

  dispose(): void {
    for (const part of [this.lines, this.labels]) part.dispose();
  }

  private discardUnusable({ annotations, viewer, units }: AnnotationInputs): void {
    const last = this.lastInputs;
    const areAllUnusable = units !== last?.units || viewer.isImmersed !== last.viewer.isImmersed;
    if (!areAllUnusable && annotations === last.annotations) return;
    const usable = new Set(areAllUnusable ? [] : annotations);
    for (const annotation of this.built.keys()) {
      if (usable.has(annotation)) continue;
      this.built.delete(annotation);
      this.buffer.delete(annotation);
      this.areLabelsCurrent = false;
    }
  }

  /** Builds those that are missing first, and then those that look most wrong. */
  private buildDue(inputs: AnnotationInputs, timeBudget: number): void {
    const due: { annotation: OverlayAnnotation; drift: number }[] = [];
    for (const annotation of inputs.annotations) {
      const drift = this.driftOfGeometry(annotation, inputs.viewer);
      if (drift > TOLERATED_DRIFT) due.push({ annotation, drift });
    }
    const deadline = performance.now() + timeBudget;
    for (const { annotation } of due.sort((a, b) => b.drift - a.drift)) {
      this.build(annotation, inputs);
      if (performance.now() > deadline) break;
    }
  }

  /** On a screen, geometry holds only for the very viewer that it was built for. */
  private driftOfGeometry(annotation: OverlayAnnotation, viewer: Viewpoint): number {
    const builtFor = this.built.get(annotation)?.viewer;
    if (builtFor === viewer) return 0;
    return builtFor && viewer.isImmersed ? driftOf(annotation, builtFor, viewer) : Number.MAX_VALUE;
  }

  private build(annotation: OverlayAnnotation, inputs: AnnotationInputs): void {
    const { annotations, viewer, origin, units } = inputs;
    const builder = new OverlayBuilder(viewer, origin);
    const labels = drawAnnotation(builder, annotation, units);
    this.built.set(annotation, { labels, viewer });
    this.buffer.set(annotation, { vertices: builder.vertices, origin });
    const showsLabels = labels.length > 0 && this.labelOpacityOf(annotation, annotations.length) > 0;
    if (showsLabels) this.areLabelsCurrent = false;
  }

  private labelsOf(annotation: OverlayAnnotation): readonly Label[] {
    return this.built.get(annotation)?.labels ?? [];
  }

  private uploadLabels({ annotations, viewer }: AnnotationInputs, paintTime: number): void {
    const labels: Label[] = [];
    for (const annotation of annotations) {
      const opacity = this.labelOpacityOf(annotation, annotations.length);
      if (opacity > 0) for (const label of this.labelsOf(annotation)) labels.push({ ...label, opacity });
    }
    this.areLabelsCurrent = this.labels.set(labels, viewer, paintTime);
  }

  private labelOpacityOf(annotation: OverlayAnnotation, annotationCount: number): number {
    if (this.isVisible(annotation)) return 1;
    return annotationCount > MOST_WITH_OCCLUDED_LABELS ? 0 : OCCLUDED_LABEL_OPACITY;
  }

  /** An annotation counts as visible until it has been tested. */
  private isVisible(annotation: OverlayAnnotation): boolean {
    return this.visibilityTests.get(annotation)?.isVisible ?? true;
  }

  private testVisibility({ annotations, viewer, sceneState }: AnnotationInputs, timeBudget: number): void {
    const due = annotations.filter((annotation) => {
      if (this.labelsOf(annotation).length === 0) return false;
      const test = this.visibilityTests.get(annotation);
      return test?.sceneState !== sceneState || driftOf(annotation, test.viewer, viewer) > TOLERATED_DRIFT;
    });
    const deadline = performance.now() + timeBudget;
    // A random start gives each annotation its turn when there is never time for all.
    const start = Math.floor(Math.random() * due.length);
    for (let tested = 0; tested < due.length; tested++) {
      if (tested > 0 && performance.now() >= deadline) {
        this.renderer.invalidate();
        break;
      }
      const annotation = itemAt(due, (start + tested) % due.length);
      const isVisible = hasPointInSight(annotation, viewer, sceneState);
      if (isVisible !== this.isVisible(annotation)) this.areLabelsCurrent = false;
      this.visibilityTests.set(annotation, { isVisible, viewer, sceneState });
    }
  }
}

function hasPointInSight({ points }: OverlayAnnotation, viewer: Viewpoint, sceneState: SceneState): boolean {
  return [meanPoint(points), ...points.slice(0, 2)].some((point) => {
    // In an orthographic view, what is behind the eye is seen too.
    const from = viewer.orthographicDistance ? addScaled(point, viewer.forward, -1e4) : viewer.eye;
    return hasLineOfSight(sceneState, from, point);
  });
}

/** Gives how far the eye has moved, as a share of its distance from the annotation. */
function driftOf(annotation: OverlayAnnotation, before: Viewpoint, now: Viewpoint): number {
  return distance(before.eye, now.eye) / distance(now.eye, itemAt(annotation.points, 0));
}
