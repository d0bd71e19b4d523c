import { computed, type ReadonlySignal } from '@preact/signals-core';
import type { Desk } from '../drawing/desk';
import { inkFor, pathData, type Ink } from '../drawing/ink';
import { grown, rectAbout, rectCorners, rectSize, type Rect } from '../geometry/rect';
import type { Vec2 } from '../geometry/vector';
import { FONT_FAMILY, type Theme } from '../panels/theme';
import { rgba } from './colors';
import { CanvasTexture } from './gpu/canvas-texture';
import type { View } from './gpu/program';
import { Sketch } from './overlay/sketch';
import { SketchBuffer } from './overlay/sketch-buffer';
import type { Stage } from './stage';

/** Of the picture that stands on an easel or lies in the model. */
const MOST_PIXELS = { all: 6e6, across: 4096 };
/** A painting that takes longer than this many milliseconds waits for the camera to rest. */
const QUICK = 20;
const REST = 140;

/** Draws the desk's drawing or sheets. It paints them on a canvas when they change, and shows that as a picture. */
export class PaperView {
  /** Everything that it depends on. */
  readonly inputs = computed(() => {
    const { surface, fillsView, extent, place, toolbox } = this.desk;
    if (!surface.value) return undefined;
    const viewer = fillsView.value ? toolbox.workspace.viewer.value : undefined;
    return {
      surface: surface.value,
      inks: this.inks.value,
      viewer,
      extent: extent.value,
      isInPlace: place.value === 'model',
      theme: this.theme.value,
      origin: this.stage.space.origin.value,
    };
  });
  /** How often it has been painted. */
  paintings = 0;
  private readonly inks = computed(() =>
    this.desk.pages.value.map(({ page, corner }) => ({ corner, size: page.size, inks: inkFor(page.items) })),
  );
  private readonly picture: CanvasTexture;
  private readonly quad: SketchBuffer;
  private readonly ground: SketchBuffer;
  private readonly paths = new WeakMap<Ink, Path2D>();
  private painted: { key: unknown[]; rect: Rect; time: number } | undefined;
  private last: { inputs: unknown; since: number } | undefined;

  constructor(
    private readonly stage: Stage,
    private readonly desk: Desk,
    private readonly theme: ReadonlySignal<Theme>,
  ) {
    this.picture = new CanvasTexture(stage.gpu);
    this.quad = new SketchBuffer(stage);
    this.ground = new SketchBuffer(stage);
  }

  prepare(): void {
    const inputs = this.inputs.peek();
    const { stage } = this;
    if (!inputs) return;
    const { surface, viewer, extent, inks, isInPlace } = inputs;
    const isNew = inputs !== this.last?.inputs;
    if (isNew) this.last = { inputs, since: performance.now() };
    const height =
      viewer?.flatRange && (viewer.flatRange * viewer.pixel * stage.canvas.clientHeight) / surface.size;
    const rect =
      viewer && height
        ? rectAbout(surface.fromProject(viewer.eye), [height * viewer.lens!.aspect, height])
        : extent;
    const key = [inks, isInPlace, ...rect.min, ...rect.max, viewer && stage.canvas.width];
    const isStale = key.some((part, i) => part !== this.painted?.key[i]);
    if (!isStale && !isNew) return;
    const waits =
      inks === this.painted?.key[0] &&
      this.painted.time > QUICK &&
      performance.now() - this.last!.since < REST;
    if (isStale && waits) stage.invalidateAfter(REST);
    else if (isStale) this.paint(rect, key, viewer !== undefined);

    const [quad, ground] = [0, 1].map(
      () => new Sketch(this.desk.toolbox.workspace.viewer.peek(), inputs.origin),
    ) as [Sketch, Sketch];
    const cornersOf = (area: Rect) => rectCorners(area).map((corner) => surface.toProject(corner));
    quad.fill(
      cornersOf(this.painted!.rect),
      [1, 1, 1, 1],
      [
        [0, 1],
        [1, 1],
        [1, 0],
        [0, 0],
      ],
    );
    if (viewer) ground.fill(cornersOf(grown(rect, rectSize(rect)[1])), rgba(inputs.theme.ground));
    this.quad.set(quad);
    this.ground.set(ground);
  }

  /** An easel is never lost in a wall. In place, what lies behind the model is faint. */
  draw(view: View): void {
    const inputs = this.inputs.peek();
    const { texture } = this.picture;
    if (!inputs || !texture) return;
    this.ground.draw(view, 'any');
    if (inputs.isInPlace) this.quad.draw(view, 'behind', 0.55, texture);
    this.quad.draw(view, inputs.isInPlace ? 'front' : 'any', 1, texture);
  }

  dispose(): void {
    for (const part of [this.picture, this.quad, this.ground]) part.dispose();
  }

  private paint(rect: Rect, key: unknown[], isForScreen: boolean): void {
    const start = performance.now();
    const { canvas, context } = this.picture;
    const [width, height] = rectSize(rect);
    const density = isForScreen
      ? this.stage.canvas.height / height
      : Math.min(Math.sqrt(MOST_PIXELS.all / (width * height)), MOST_PIXELS.across / Math.max(width, height));
    canvas.width = Math.max(1, Math.round(width * density));
    canvas.height = Math.max(1, Math.round(height * density));
    for (const { corner, size, inks } of this.inks.peek()) {
      context.setTransform(
        density,
        0,
        0,
        -density,
        (corner[0] - rect.min[0]) * density,
        (rect.max[1] - corner[1]) * density,
      );
      Object.assign(context, {
        fillStyle: this.desk.place.peek() === 'model' ? '#ffffff59' : '#ffffff',
        lineCap: 'round',
        lineJoin: 'round',
      }).fillRect(0, 0, ...size);
      // A picture that is seen from afar needs bolder lines than one that matches the screen.
      for (const ink of inks) this.paintInk(ink, (isForScreen ? 0.7 : 1.3) / density);
    }
    this.picture.send();
    this.paintings++;
    this.painted = { key, rect, time: performance.now() - start };
  }

  private paintInk(ink: Ink, thinnest: number): void {
    const { context } = this.picture;
    context.fillStyle = context.strokeStyle = ink.color;
    const pathOf = (lines: readonly (readonly Vec2[])[]) =>
      this.paths.get(ink) ?? this.paths.set(ink, new Path2D(pathData(lines))).get(ink)!;
    if (ink.kind === 'fill') return context.fill(pathOf(ink.loops), 'evenodd');
    if (ink.kind === 'lines') {
      Object.assign(context, { lineWidth: Math.max(ink.width, thinnest) }).setLineDash([...ink.dashes]);
      return context.stroke(pathOf(ink.paths));
    }
    context.save();
    context.translate(...ink.at);
    context.rotate(ink.angle);
    // Fonts of a pixel or two are spaced badly, so a large one is scaled down.
    context.scale(ink.size / 100, -ink.size / 100);
    Object.assign(context, {
      font: `100px ${FONT_FAMILY}`,
      textAlign: ink.align === 'left' ? 'left' : 'center',
    }).fillText(ink.text, 0, 0);
    context.restore();
  }
}
