import { computed, type ReadonlySignal } from '@preact/signals-core';
import { pathData, type PlotPrimitive, plotPrimitivesOf } from '../formats/plot/plot-primitives';
import { grown, type Rect, rectAbout, rectCorners, rectSize } from '../geometry/math/rect';
import type { Vec2 } from '../geometry/math/vector';
import type { Viewpoint } from '../interaction/navigation/viewpoint';
import { FONT_FAMILY, type Theme } from '../ui/theme';
import { rgba } from './colors';
import { CanvasTexture } from './gpu/canvas-texture';
import type { RenderView } from './gpu/program';
import type { Overlay } from './overlay/overlay';
import { Sketch } from './overlay/sketch';
import { SketchBuffer } from './overlay/sketch-buffer';
import type { Renderer } from './renderer';

/** Of the picture that stands on an easel or lies in the model. */
const MOST_PIXELS = { all: 6e6, across: 4096 };
/** A painting that takes longer than this many milliseconds waits for the camera to rest. */
const QUICK = 20;
const REST = 140;

/** Draws paper. It paints the pages on a canvas when they change, and shows that as a picture. */
export class PaperView {
  /** Everything that it depends on. */
  readonly inputs = computed(() => {
    const paper = this.paper.value;
    if (!paper) return undefined;
    return {
      surface: paper.surface,
      inks: this.inks.value,
      viewer: paper.fillsView ? this.viewer.value : undefined,
      extent: paper.extent,
      isInPlace: paper.isInModel,
      theme: this.theme.value,
      origin: this.renderer.space.origin.value,
    };
  });
  /** How often it has been painted. */
  paintings = 0;
  private readonly pages = computed(() => this.paper.value?.pages);
  private readonly inks = computed(() =>
    (this.pages.value ?? []).map(({ page, corner }) => ({
      corner,
      size: page.size,
      inks: plotPrimitivesOf(page.items),
    })),
  );
  private readonly picture: CanvasTexture;
  private readonly quad: SketchBuffer;
  private readonly ground: SketchBuffer;
  private readonly paths = new WeakMap<PlotPrimitive, Path2D>();
  private painted: { key: unknown[]; rect: Rect; time: number } | undefined;
  private last: { inputs: unknown; since: number } | undefined;

  constructor(
    private readonly renderer: Renderer,
    private readonly paper: Overlay['paper'],
    private readonly viewer: ReadonlySignal<Viewpoint>,
    private readonly theme: ReadonlySignal<Theme>,
  ) {
    this.picture = new CanvasTexture(renderer.gpu);
    this.quad = new SketchBuffer(renderer);
    this.ground = new SketchBuffer(renderer);
  }

  prepare(): void {
    const inputs = this.inputs.peek();
    const { renderer } = this;
    if (!inputs) return;
    const { surface, viewer, extent, inks, isInPlace } = inputs;
    const isNew = inputs !== this.last?.inputs;
    if (isNew) this.last = { inputs, since: performance.now() };
    const height =
      viewer?.flatRange && (viewer.flatRange * viewer.pixel * renderer.canvas.clientHeight) / surface.size;
    const rect =
      viewer && height
        ? rectAbout(surface.fromProject(viewer.eye), [height * viewer.lens!.aspect, height])
        : extent;
    const key = [inks, isInPlace, ...rect.min, ...rect.max, viewer && renderer.canvas.width];
    const isStale = key.some((part, i) => part !== this.painted?.key[i]);
    if (!isStale && !isNew) return;
    const waits =
      inks === this.painted?.key[0] &&
      this.painted.time > QUICK &&
      performance.now() - this.last!.since < REST;
    if (isStale && waits) renderer.invalidateAfter(REST);
    else if (isStale) this.paint(rect, key, viewer !== undefined);

    const [quad, ground] = [0, 1].map(() => new Sketch(this.viewer.peek(), inputs.origin)) as [
      Sketch,
      Sketch,
    ];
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
  draw(view: RenderView): void {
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
      ? this.renderer.canvas.height / height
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
        fillStyle: this.paper.peek()?.isInModel ? '#ffffff59' : '#ffffff',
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

  private paintInk(ink: PlotPrimitive, thinnest: number): void {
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
