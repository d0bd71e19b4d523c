import { computed, type ReadonlySignal } from '@preact/signals-core';
import type { PaperSurface } from '../formats/plot/paper-surface';
import { type PlotPrimitive, plotPrimitivesOf } from '../formats/plot/plot-primitives';
import { centredRect, expandRect, type Rect, rectCorners, rectSize } from '../geometry/math/rect';
import type { Vec2, Vec3 } from '../geometry/math/vector';
import { rgba } from '../ifc/body';
import type { Viewpoint } from '../interaction/navigation/viewpoint';
import type { Theme } from '../ui/theme';
import { CanvasTexture } from './gpu/canvas-texture';
import type { RenderView } from './gpu/program';
import type { Overlay } from './overlay/overlay';
import { OverlayBuilder } from './overlay/overlay-builder';
import { OverlayMesh } from './overlay/overlay-mesh';
import { PlotPainter } from './plot-painter';
import type { Renderer } from './renderer';

// These limit the texture of paper that stands on an easel or lies in the model.
const MOST_PIXELS = 6e6;
const MOST_PIXELS_ACROSS = 4096;
/** If painting takes more milliseconds than this, the next painting waits for the camera to rest. */
const SLOW_PAINT_TIME = 20;
/** The camera rests when it has not moved for this many milliseconds. */
const REST_TIME = 140;
/** Paper that lies in the model is this opaque where the model covers it. */
const OCCLUDED_OPACITY = 0.55;
/** The texture's rows run from the top down, and a rectangle's corners from its lower left. */
const TEXTURE_CORNERS: readonly Vec2[] = [
  [0, 1],
  [1, 1],
  [1, 0],
  [0, 0],
];

interface PlottedPage {
  readonly corner: Vec2;
  readonly size: Vec2;
  readonly primitives: readonly PlotPrimitive[];
}

interface PaperInputs {
  readonly surface: PaperSurface;
  readonly pages: readonly PlottedPage[];
  /** It is set only while the paper fills the view. */
  readonly viewer: Viewpoint | undefined;
  readonly extent: Rect;
  readonly isInModel: boolean;
  readonly theme: Theme;
  readonly origin: Vec3;
}

/** What the texture holds now. */
interface Painting {
  readonly pages: readonly PlottedPage[];
  /** The texture is out of date when any of these values has changed. */
  readonly key: readonly unknown[];
  readonly rect: Rect;
  /** In milliseconds. */
  readonly duration: number;
}

/** Draws paper. It paints the pages on a canvas when they change, and shows that as a textured quad. */
export class PaperView {
  /** This changes whenever the paper must be drawn again. */
  readonly inputs = computed((): PaperInputs | undefined => {
    const paper = this.paper.value;
    if (!paper) return undefined;
    return {
      surface: paper.surface,
      pages: this.plottedPages.value,
      viewer: paper.fillsView ? this.viewer.value : undefined,
      extent: paper.extent,
      isInModel: paper.isInModel,
      theme: this.theme.value,
      origin: this.renderer.floatingOrigin.position.value,
    };
  });
  /** Counts how often the texture has been painted. */
  paintCount = 0;
  /** The pages have a signal of their own, so that other changes to the paper do not plot them again. */
  private readonly pages = computed(() => this.paper.value?.pages);
  private readonly plottedPages = computed((): PlottedPage[] =>
    (this.pages.value ?? []).map(({ page, corner }) => ({
      corner,
      size: page.size,
      primitives: plotPrimitivesOf(page.items),
    })),
  );
  private readonly canvasTexture: CanvasTexture;
  private readonly painter: PlotPainter;
  private readonly quad: OverlayMesh;
  private readonly background: OverlayMesh;
  private painting: Painting | undefined;
  private lastInputs: PaperInputs | undefined;
  private inputsChangedAt = 0;

  constructor(
    private readonly renderer: Renderer,
    private readonly paper: Overlay['paper'],
    private readonly viewer: ReadonlySignal<Viewpoint>,
    private readonly theme: ReadonlySignal<Theme>,
  ) {
    this.canvasTexture = new CanvasTexture(renderer.gpu);
    this.painter = new PlotPainter(this.canvasTexture.context);
    this.quad = new OverlayMesh(renderer);
    this.background = new OverlayMesh(renderer);
  }

  prepare(): void {
    const inputs = this.inputs.peek();
    if (!inputs) return;
    const hasNewInputs = inputs !== this.lastInputs;
    if (hasNewInputs) {
      this.lastInputs = inputs;
      this.inputsChangedAt = performance.now();
    }
    const { viewer, pages, isInModel } = inputs;
    const rect = this.visibleRect(inputs);
    const key = [pages, isInModel, ...rect.min, ...rect.max, viewer && this.renderer.canvas.width];
    const isStale = key.some((part, i) => part !== this.painting?.key[i]);
    if (!isStale && !hasNewInputs) return;
    if (isStale && this.shouldWaitForRest(pages)) this.renderer.invalidateAfter(REST_TIME);
    else if (isStale) this.paint(inputs, rect, key);
    if (this.painting) this.placeQuads(inputs, this.painting.rect, rect);
  }

  /** An easel is never lost in a wall. Paper that lies in the model is faint where the model covers it. */
  draw(view: RenderView): void {
    const inputs = this.inputs.peek();
    const { texture } = this.canvasTexture;
    if (!inputs || !texture) return;
    this.background.draw(view, 'any');
    if (inputs.isInModel) this.quad.draw(view, 'behind', OCCLUDED_OPACITY, texture);
    this.quad.draw(view, inputs.isInModel ? 'front' : 'any', 1, texture);
  }

  dispose(): void {
    for (const part of [this.canvasTexture, this.quad, this.background]) part.dispose();
  }

  /** Gives the part of the paper that the screen shows, or all of it if it does not fill the view. */
  private visibleRect({ surface, viewer, extent }: PaperInputs): Rect {
    if (!viewer?.orthographicDistance || !viewer.lens) return extent;
    const height =
      (viewer.orthographicDistance * viewer.pixelAngle * this.renderer.canvas.clientHeight) / surface.size;
    if (!height) return extent;
    return centredRect(surface.fromProject(viewer.eye), [height * viewer.lens.aspect, height]);
  }

  private shouldWaitForRest(pages: readonly PlottedPage[]): boolean {
    const isSlowToPaint = pages === this.painting?.pages && this.painting.duration > SLOW_PAINT_TIME;
    return isSlowToPaint && performance.now() - this.inputsChangedAt < REST_TIME;
  }

  private placeQuads(
    { surface, viewer, origin, theme }: PaperInputs,
    paintedRect: Rect,
    visibleRect: Rect,
  ): void {
    const cornersOf = (rect: Rect) => rectCorners(rect).map((corner) => surface.toProject(corner));
    const quad = new OverlayBuilder(this.viewer.peek(), origin);
    quad.fill(cornersOf(paintedRect), [1, 1, 1, 1], TEXTURE_CORNERS);
    this.quad.set(quad);

    const background = new OverlayBuilder(this.viewer.peek(), origin);
    if (viewer)
      background.fill(cornersOf(expandRect(visibleRect, rectSize(visibleRect)[1])), rgba(theme.ground));
    this.background.set(background);
  }

  private paint({ pages, viewer, isInModel }: PaperInputs, rect: Rect, key: readonly unknown[]): void {
    const start = performance.now();
    const { canvas, context } = this.canvasTexture;
    const [width, height] = rectSize(rect);
    const matchesScreen = viewer !== undefined;
    const pixelsPerMillimetre = matchesScreen
      ? this.renderer.canvas.height / height
      : Math.min(Math.sqrt(MOST_PIXELS / (width * height)), MOST_PIXELS_ACROSS / Math.max(width, height));
    // A texture that is seen from afar needs bolder lines than one that matches the screen.
    const thinnestLine = (matchesScreen ? 0.7 : 1.3) / pixelsPerMillimetre;
    canvas.width = Math.max(1, Math.round(width * pixelsPerMillimetre));
    canvas.height = Math.max(1, Math.round(height * pixelsPerMillimetre));
    for (const { corner, size, primitives } of pages) {
      const left = (corner[0] - rect.min[0]) * pixelsPerMillimetre;
      const bottom = (rect.max[1] - corner[1]) * pixelsPerMillimetre;
      context.setTransform(pixelsPerMillimetre, 0, 0, -pixelsPerMillimetre, left, bottom);
      context.fillStyle = isInModel ? '#ffffff59' : '#ffffff';
      context.lineCap = 'round';
      context.lineJoin = 'round';
      context.fillRect(0, 0, ...size);
      for (const primitive of primitives) this.painter.paint(primitive, thinnestLine);
    }
    this.canvasTexture.upload();
    this.paintCount++;
    this.painting = { pages, key, rect, duration: performance.now() - start };
  }
}
