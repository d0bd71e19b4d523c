import { itemAt } from '../../geometry/math/lists';
import { meanPoint } from '../../geometry/math/measures';
import { addScaled, distance, type Vec3 } from '../../geometry/math/vector';
import { joinArrays } from '../../ifc/bytes';
import type { Viewpoint } from '../../interaction/navigation/viewpoint';
import type { OverlayAnnotation } from '../../interaction/overlay-annotation';
import { hasLineOfSight } from '../../interaction/raycast';
import type { Units } from '../../model/text/units';
import type { SceneState } from '../../review/scene/scene-state';
import type { RenderView } from '../gpu/program';
import type { Renderer } from '../renderer';
import { drawAnnotation } from './draw-annotation';
import { type Label, LabelBatch } from './label-batch';
import { OverlayBuilder, WORDS_PER_OVERLAY_VERTEX } from './overlay-builder';
import { OverlayMesh } from './overlay-mesh';

/** What lies behind a wall stays faintly visible, so that it can be found. */
export const OCCLUDED_OPACITY = 0.3;
const OCCLUDED_LABEL_OPACITY = OCCLUDED_OPACITY + 0.15;
/** With more annotations than this, labels behind walls would hide the building, and are left out. */
const MOST_WITH_OCCLUDED_LABELS = 30;
/** A headset's frame rebuilds at most this many outdated annotations. */
const REBUILDS_PER_HEADSET_FRAME = 16;
/** A frame may spend this many milliseconds on finding which labels are occluded. The rest follow later. */
const VISIBILITY_TEST_TIME = { headset: 1, screen: 8 };
/** An annotation looks the same until the eye has moved by this share of its distance. */
const TOLERATED_DRIFT = 0.03;

export interface AnnotationInputs {
  readonly annotations: readonly OverlayAnnotation[];
  readonly viewer: Viewpoint;
  readonly origin: Vec3;
  readonly sceneState: SceneState;
  readonly units: Units;
}

/** An annotation's geometry, and the viewer that it was built for. */
interface BuiltAnnotation {
  readonly vertices: Float32Array;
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
  private readonly labels: LabelBatch;
  /** The annotation that was built longest ago is first. */
  private readonly built = new Map<OverlayAnnotation, BuiltAnnotation>();
  private readonly visibilityTests = new WeakMap<OverlayAnnotation, VisibilityTest>();
  private lastInputs: AnnotationInputs | undefined;

  constructor(private readonly renderer: Renderer) {
    this.lines = new OverlayMesh(renderer);
    this.labels = new LabelBatch(renderer);
  }

  prepare(inputs: AnnotationInputs): void {
    const isNewList = inputs.annotations !== this.lastInputs?.annotations;
    this.discardUnusable(inputs, isNewList);
    this.lastInputs = inputs;
    const due = this.dueForBuilding(inputs);
    for (const annotation of due) this.build(annotation, inputs);
    const hasNewGeometry = isNewList || due.length > 0;
    if (hasNewGeometry) this.uploadLines(inputs.annotations);
    const hasNewVisibility = this.testVisibility(inputs);
    if (hasNewGeometry || hasNewVisibility) this.uploadLabels(inputs);
  }

  draw(view: RenderView): void {
    if (!view.isSnapshot) this.lines.draw(view, 'behind', OCCLUDED_OPACITY);
    this.lines.draw(view, 'front');
    this.labels.draw(view);
  }

  /** Has everything built again, as is needed once the font has loaded. */
  invalidate(): void {
    this.labels.invalidateAtlas();
    this.lastInputs = undefined;
  }

  dispose(): void {
    for (const part of [this.lines, this.labels]) part.dispose();
  }

  private discardUnusable(
    { annotations, viewer, origin, units }: AnnotationInputs,
    isNewList: boolean,
  ): void {
    const last = this.lastInputs;
    if (origin !== last?.origin || units !== last.units || viewer.isImmersed !== last.viewer.isImmersed)
      this.built.clear();
    if (!isNewList) return;
    for (const annotation of this.built.keys())
      if (!annotations.includes(annotation)) this.built.delete(annotation);
  }

  private dueForBuilding({ annotations, viewer }: AnnotationInputs): OverlayAnnotation[] {
    const missing = annotations.filter((annotation) => !this.built.has(annotation));
    const outdated = [...this.built]
      .filter(([annotation, built]) =>
        viewer.isImmersed ? hasDrifted(annotation, built.viewer, viewer) : built.viewer !== viewer,
      )
      .slice(0, viewer.isImmersed ? REBUILDS_PER_HEADSET_FRAME : Infinity)
      .map(([annotation]) => annotation);
    return [...missing, ...outdated];
  }

  private build(annotation: OverlayAnnotation, { viewer, origin, units }: AnnotationInputs): void {
    const builder = new OverlayBuilder(viewer, origin);
    const labels = drawAnnotation(builder, annotation, units);
    // It goes to the back of the map, so it is the last to get its turn again.
    this.built.delete(annotation);
    this.built.set(annotation, { vertices: builder.vertices, labels, viewer });
  }

  private builtOf(annotation: OverlayAnnotation): BuiltAnnotation {
    const built = this.built.get(annotation);
    if (!built) throw new Error('an annotation was used before it was built');
    return built;
  }

  private uploadLines(annotations: readonly OverlayAnnotation[]): void {
    const vertices = new Float32Array(
      joinArrays(annotations.map((annotation) => this.builtOf(annotation).vertices)),
    );
    this.lines.set({ vertices });
    // The lines are drawn twice, and each annotation is allowed two quads for labels.
    this.triangles = (2 * vertices.length) / WORDS_PER_OVERLAY_VERTEX / 3 + 4 * annotations.length;
  }

  private uploadLabels({ annotations, viewer }: AnnotationInputs): void {
    const occludedOpacity = annotations.length > MOST_WITH_OCCLUDED_LABELS ? 0 : OCCLUDED_LABEL_OPACITY;
    const labels = annotations.flatMap((annotation) => {
      const opacity = this.isVisible(annotation) ? 1 : occludedOpacity;
      return this.builtOf(annotation).labels.map((label) => ({ ...label, opacity }));
    });
    this.labels.set(labels, viewer);
  }

  /** An annotation counts as visible until it has been tested. */
  private isVisible(annotation: OverlayAnnotation): boolean {
    return this.visibilityTests.get(annotation)?.isVisible ?? true;
  }

  /** Returns whether any annotation has come into sight or gone out of it. */
  private testVisibility({ annotations, viewer, sceneState }: AnnotationInputs): boolean {
    const due = annotations.filter((annotation) => {
      if (this.builtOf(annotation).labels.length === 0) return false;
      const test = this.visibilityTests.get(annotation);
      return test?.sceneState !== sceneState || hasDrifted(annotation, test.viewer, viewer);
    });
    const deadline = performance.now() + VISIBILITY_TEST_TIME[viewer.isImmersed ? 'headset' : 'screen'];
    // A random start gives each annotation its turn when there is never time for all.
    const start = Math.floor(Math.random() * due.length);
    let hasChanged = false;
    for (let tested = 0; tested < due.length; tested++) {
      if (tested > 0 && performance.now() >= deadline) {
        this.renderer.invalidate();
        break;
      }
      const annotation = itemAt(due, (start + tested) % due.length);
      const isVisible = hasPointInSight(annotation, viewer, sceneState);
      if (isVisible !== this.isVisible(annotation)) hasChanged = true;
      this.visibilityTests.set(annotation, { isVisible, viewer, sceneState });
    }
    return hasChanged;
  }
}

function hasPointInSight({ points }: OverlayAnnotation, viewer: Viewpoint, sceneState: SceneState): boolean {
  return [meanPoint(points), ...points.slice(0, 2)].some((point) => {
    // In an orthographic view, what is behind the eye is seen too.
    const from = viewer.orthographicDistance ? addScaled(point, viewer.forward, -1e4) : viewer.eye;
    return hasLineOfSight(sceneState, from, point);
  });
}

function hasDrifted(annotation: OverlayAnnotation, before: Viewpoint, now: Viewpoint): boolean {
  return distance(before.eye, now.eye) > TOLERATED_DRIFT * distance(now.eye, itemAt(annotation.points, 0));
}
