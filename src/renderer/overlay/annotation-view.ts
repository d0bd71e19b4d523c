import { middleOf } from '../../geometry/math/measures';
import { addScaled, distance, type Vec3 } from '../../geometry/math/vector';
import { joinArrays } from '../../ifc/bytes';
import type { Viewpoint } from '../../interaction/navigation/viewpoint';
import type { OverlayAnnotation } from '../../interaction/overlay-annotation';
import { isInSight } from '../../interaction/raycast';
import type { Units } from '../../model/text/units';
import type { SceneState } from '../../review/scene/scene-state';
import type { RenderView } from '../gpu/program';
import type { Renderer } from '../renderer';
import { drawAnnotation } from './draw-annotation';
import { type Label, Labels } from './labels';
import { Sketch, SKETCH_WORDS } from './sketch';
import { SketchBuffer } from './sketch-buffer';

/** What lies behind a wall stays faintly visible, so that it can be found. */
export const BEHIND_WALLS = 0.3;
/** With more markups than this, text behind walls would hide the building. */
const MOST_WITH_HIDDEN_TEXT = 30;
/** A headset's frame sketches this many anew. */
const SHARE_OF_A_FRAME = 16;
/** The milliseconds of a frame that may go into finding which labels are in sight. The rest follow later. */
const SIGHT_TIME = { headset: 1, page: 8 };
/** A markup looks the same until the eye has moved by this share of its distance. */
const DRIFT = 0.03;

export interface MarkupInputs {
  readonly markups: readonly OverlayAnnotation[];
  readonly viewer: Viewpoint;
  readonly origin: Vec3;
  readonly sceneState: SceneState;
  readonly units: Units;
}

interface Drawn {
  readonly vertices: Float32Array;
  readonly labels: readonly Label[];
  readonly viewer: Viewpoint;
}

/** Draws the stored markups. A head never rests, so each is kept as it was sketched for as long as that will do. */
export class AnnotationView {
  triangles = 0;
  private readonly lines: SketchBuffer;
  private readonly labels: Labels;
  private readonly drawn = new Map<OverlayAnnotation, Drawn>();
  private readonly sights = new WeakMap<
    OverlayAnnotation,
    { isSeen: boolean; viewer: Viewpoint; sceneState: SceneState }
  >();
  private last: MarkupInputs | undefined;

  constructor(private readonly renderer: Renderer) {
    this.lines = new SketchBuffer(renderer);
    this.labels = new Labels(renderer);
  }

  prepare(inputs: MarkupInputs): void {
    const { markups, viewer, origin, units } = inputs;
    const { last, drawn } = this;
    if (origin !== last?.origin || units !== last.units || viewer.isImmersed !== last.viewer.isImmersed)
      drawn.clear();
    this.last = inputs;
    const isNewList = markups !== last?.markups;
    if (isNewList)
      for (const gone of [...drawn.keys()].filter((markup) => !markups.includes(markup))) drawn.delete(gone);

    const missing = markups.filter((markup) => !drawn.has(markup));
    const outdated = [...drawn].filter(([markup, was]) =>
      viewer.isImmersed ? hasDrifted(markup, was.viewer, viewer) : was.viewer !== viewer,
    );
    const due = [
      ...missing,
      ...outdated.slice(0, viewer.isImmersed ? SHARE_OF_A_FRAME : Infinity).map(([markup]) => markup),
    ];
    for (const markup of due) {
      const sketch = new Sketch(viewer, origin);
      const labels = drawAnnotation(sketch, markup, units);
      // Going to the back of the map, it is the last to get its turn again.
      drawn.delete(markup);
      drawn.set(markup, { vertices: sketch.vertices, labels, viewer });
    }
    const hasChanged = isNewList || due.length > 0;
    if (hasChanged) {
      const vertices = new Float32Array(joinArrays(markups.map((markup) => drawn.get(markup)!.vertices)));
      this.lines.set({ vertices });
      this.triangles = (2 * vertices.length) / SKETCH_WORDS / 3 + 4 * markups.length;
    }
    if (this.testSights(inputs) || hasChanged) this.setLabels(inputs);
  }

  draw(view: RenderView): void {
    if (!view.isPicture) this.lines.draw(view, 'behind', BEHIND_WALLS);
    this.lines.draw(view, 'front');
    this.labels.draw(view);
  }

  /** Has all of it made again, as is needed once the font has loaded. */
  forget(): void {
    this.labels.forget();
    this.last = undefined;
  }

  dispose(): void {
    for (const part of [this.lines, this.labels]) part.dispose();
  }

  private setLabels({ markups, viewer }: MarkupInputs): void {
    const hidden = markups.length > MOST_WITH_HIDDEN_TEXT ? 0 : BEHIND_WALLS + 0.15;
    const labels = markups.flatMap((markup) => {
      const opacity = this.sights.get(markup)?.isSeen === false ? hidden : 1;
      return this.drawn.get(markup)!.labels.map((label) => ({ ...label, opacity }));
    });
    this.labels.set(labels, viewer);
  }

  /** True if any has come into sight or gone out of it. */
  private testSights({ markups, viewer, sceneState }: MarkupInputs): boolean {
    const due = markups.filter((markup) => {
      const was = this.sights.get(markup);
      return (
        this.drawn.get(markup)!.labels.length > 0 &&
        (was?.sceneState !== sceneState || hasDrifted(markup, was.viewer, viewer))
      );
    });
    // In an orthographic view, what is behind the eye is seen too.
    const from = (point: Vec3) => (viewer.flatRange ? addScaled(point, viewer.forward, -1e4) : viewer.eye);
    const until = performance.now() + SIGHT_TIME[viewer.isImmersed ? 'headset' : 'page'];
    const first = Math.floor(Math.random() * due.length);
    let done = 0;
    let hasChanged = false;
    while (done < due.length && (done === 0 || performance.now() < until)) {
      const markup = due[(first + done++) % due.length]!;
      const points = markup.points;
      const isSeen = [middleOf(points), ...points.slice(0, 2)].some((point) =>
        isInSight(sceneState, from(point), point),
      );
      hasChanged ||= isSeen !== (this.sights.get(markup)?.isSeen ?? true);
      this.sights.set(markup, { isSeen, viewer, sceneState });
    }
    if (done < due.length) this.renderer.invalidate();
    return hasChanged;
  }
}

const hasDrifted = (markup: OverlayAnnotation, before: Viewpoint, now: Viewpoint) =>
  distance(before.eye, now.eye) > DRIFT * distance(now.eye, markup.points[0]!);
