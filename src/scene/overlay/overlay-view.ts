import { computed } from '@preact/signals-core';
import { addScaled, distance, type Vec3 } from '../../geometry/vector';
import { isInSight } from '../../interaction/picking';
import type { Toolbox } from '../../interaction/toolbox';
import type { Viewer } from '../../interaction/viewer';
import type { Arrangement } from '../../review/arrangement';
import { SHORTEST_MEASUREMENT } from '../../review/changes';
import { recordsOfType, type Markup } from '../../review/records';
import type { View } from '../gpu/program';
import type { Stage } from '../stage';
import { sketchDrag, sketchHandles } from './handle-sketch';
import { Labels, type Label } from './labels';
import { middleOf, sketchMarkup } from './markup-sketch';
import { Sketch } from './sketch';
import { SketchBuffer } from './sketch-buffer';
import { sketchGuides, sketchPlane, sketchRectangle, sketchRoom, sketchSnap } from './tool-sketch';

/** What lies behind a wall stays faintly visible, so that it can be found. */
const BEHIND_WALLS = 0.3;
/** Markups are tested for being in sight again when the eye has moved this far, in metres. */
const SIGHT_REFRESH = 0.15;

/** Draws what lies over the models: markups, handles, and what the current tool is pointing at. */
export class OverlayView {
  /** Everything that the overlay depends on. */
  readonly inputs = computed(() => {
    const { workspace, handles, activeHandle, feedback, drag, toolName } = this.toolbox;
    return {
      viewer: workspace.viewer.value,
      origin: this.stage.space.origin.value,
      arrangement: workspace.arrangement.value,
      markups: this.markups.value,
      rooms: workspace.selection.elements.value.filter((element) => element.role === 'space'),
      handles: handles.value,
      activeHandle: activeHandle.value,
      snap: drag.value?.snap ?? feedback.value.snap,
      guides: feedback.value.guides,
      rectangle: feedback.value.rectangle,
      span: feedback.value.span,
      drag: drag.value,
      showsPlanes: toolName.value === 'section',
    };
  });
  private readonly markups = computed(() =>
    recordsOfType(this.toolbox.workspace.review.shown.value, 'measurement', 'note'),
  );
  private readonly inModel: SketchBuffer;
  private readonly onTop: SketchBuffer;
  private readonly labels: Labels;
  /** Text that changes with every movement has its own small texture. */
  private readonly liveLabels: Labels;
  private shown: unknown;
  private sight: { eye: Vec3; arrangement: Arrangement; results: Map<Markup, boolean> } | undefined;

  constructor(
    private readonly stage: Stage,
    private readonly toolbox: Toolbox,
  ) {
    this.inModel = new SketchBuffer(stage);
    this.onTop = new SketchBuffer(stage);
    this.labels = new Labels(stage);
    this.liveLabels = new Labels(stage);
    document.fonts.addEventListener('loadingdone', this.repaintText);
  }

  prepare(): void {
    const inputs = this.inputs.peek();
    if (inputs === this.shown) return;
    this.shown = inputs;
    const { viewer, origin, arrangement, markups, drag, snap, span } = inputs;

    const inModel = new Sketch(viewer, origin);
    const opacityOf = (markup: Markup) =>
      this.canSee(markup, viewer, arrangement) ? 1 : BEHIND_WALLS + 0.15;
    this.labels.set(
      markups.flatMap((markup) => sketchMarkup(inModel, markup, opacityOf(markup))),
      viewer,
    );
    const site = this.toolbox.workspace.site.peek();
    if (inputs.showsPlanes) for (const section of arrangement.sections) sketchPlane(inModel, section, site);
    this.inModel.set(inModel);

    const onTop = new Sketch(viewer, origin);
    const live: Label[] = [];
    for (const room of inputs.rooms) sketchRoom(onTop, room);
    if (span && distance(...span) > SHORTEST_MEASUREMENT) {
      live.push(
        ...sketchMarkup(onTop, { type: 'measurement', id: '', created: 0, from: span[0], to: span[1] }),
      );
    } else if (span) {
      sketchSnap(onTop, { kind: 'face', point: span[0] });
    }
    sketchGuides(onTop, inputs.guides ?? []);
    if (inputs.rectangle) sketchRectangle(onTop, inputs.rectangle);
    if (drag) live.push(...sketchDrag(onTop, drag));
    else sketchHandles(onTop, inputs.handles, inputs.activeHandle);
    if (snap) sketchSnap(onTop, snap);
    this.onTop.set(onTop);
    this.liveLabels.set(live, viewer);
  }

  draw(view: View): void {
    this.inModel.draw(view, 'behind', BEHIND_WALLS);
    this.inModel.draw(view, 'front');
    this.labels.draw(view);
    this.onTop.draw(view, 'any');
    this.liveLabels.draw(view);
  }

  dispose(): void {
    document.fonts.removeEventListener('loadingdone', this.repaintText);
    for (const part of [this.inModel, this.onTop, this.labels, this.liveLabels]) part.dispose();
  }

  private readonly repaintText = () => {
    this.labels.forget();
    this.shown = undefined;
    this.stage.invalidate();
  };

  private canSee(markup: Markup, viewer: Viewer, arrangement: Arrangement): boolean {
    const { eye, flatRange } = viewer;
    // In an orthographic view, what is behind the eye is seen too.
    const from = (point: Vec3) => (flatRange ? addScaled(point, viewer.forward, -1e4) : eye);
    if (this.sight?.arrangement !== arrangement || distance(this.sight.eye, eye) > SIGHT_REFRESH) {
      this.sight = { eye, arrangement, results: new Map() };
    }
    const points = markup.type === 'note' ? [markup.at] : [middleOf(markup), markup.from, markup.to];
    const result =
      this.sight.results.get(markup) ?? points.some((point) => isInSight(arrangement, from(point), point));
    this.sight.results.set(markup, result);
    return result;
  }
}
