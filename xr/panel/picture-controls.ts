import type { ICanvasRenderingContext } from '@babylonjs/core/Engines/ICanvas';
import { Control } from '@babylonjs/gui/2D/controls/control';
import { dataUrlOf, type Illustration, PLAN_SIZE, planPaths, type PlanRow } from '../../src/ui/panel';
import type { Theme } from '../../src/ui/theme';

/** In the plan's units. */
const PLAN_LINE_WIDTH = 2.5;
/** An outline that comes this near to a strip may show in it or in its border. In the plan's units. */
const STRIP_REACH = 20;

const decodedImages = new WeakMap<Illustration, HTMLImageElement>();

/** The image may not have loaded yet. */
export function imageOf(picture: Illustration): HTMLImageElement {
  const image = decodedImages.get(picture) ?? Object.assign(new Image(), { src: dataUrlOf(picture) });
  decodedImages.set(picture, image);
  return image;
}

export class PictureControl extends Control {
  constructor(private readonly image: HTMLImageElement) {
    super('picture');
  }

  override _draw(gui: ICanvasRenderingContext): void {
    const { left, top, width, height } = this._currentMeasure;
    const { naturalWidth, naturalHeight } = this.image;
    if (naturalWidth === 0) return;
    const zoom = Math.min(width / naturalWidth, height / naturalHeight);
    const fittedWidth = naturalWidth * zoom;
    const fittedHeight = naturalHeight * zoom;
    (gui as CanvasRenderingContext2D).drawImage(
      this.image,
      left + (width - fittedWidth) / 2,
      top + (height - fittedHeight) / 2,
      fittedWidth,
      fittedHeight,
    );
  }
}

/** Draws what a plan has in one strip, between two heights in pixels. */
export class PlanControl extends Control {
  constructor(
    private readonly plan: PlanRow,
    private readonly theme: Theme,
    private readonly stripTop: number,
    private readonly stripBottom: number,
  ) {
    super('plan');
  }

  override _draw(gui: ICanvasRenderingContext): void {
    const context = gui as CanvasRenderingContext2D;
    const { left, top, width } = this._currentMeasure;
    const { theme } = this;
    const zoom = width / PLAN_SIZE[0];
    const from = this.stripTop / zoom - STRIP_REACH;
    const to = this.stripBottom / zoom + STRIP_REACH;
    const paths = planPaths(
      this.plan.outlines.filter((outline) => outline.bottom > from && outline.top < to),
    );
    const solid = new Path2D(paths.solid);
    context.save();
    context.translate(left, top);
    context.scale(zoom, zoom);
    context.lineWidth = PLAN_LINE_WIDTH;
    context.strokeStyle = theme.muted;
    context.stroke(new Path2D(paths.faint));
    context.strokeStyle = theme.text;
    context.fillStyle = theme.text;
    context.stroke(solid);
    context.fill(solid, 'evenodd');
    context.restore();
  }
}
