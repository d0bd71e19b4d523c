import type { ICanvasRenderingContext } from '@babylonjs/core/Engines/ICanvas';
import { Control } from '@babylonjs/gui/2D/controls/control';
import { dataUrlOf, type Illustration, PLAN_SIZE, type PlanRow } from '../../src/ui/panel';
import type { Theme } from '../../src/ui/theme';

/** A window makes its controls anew with every change, and a picture must not flicker each time. */
const decodedImages = new WeakMap<Illustration, HTMLImageElement>();

export class PictureControl extends Control {
  private readonly image: HTMLImageElement;

  constructor(picture: Illustration) {
    super('picture');
    this.image = decodedImages.get(picture) ?? Object.assign(new Image(), { src: dataUrlOf(picture) });
    decodedImages.set(picture, this.image);
    if (!this.image.complete) this.image.addEventListener('load', () => this._markAsDirty());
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

export class PlanControl extends Control {
  constructor(
    private readonly plan: PlanRow,
    private readonly theme: Theme,
  ) {
    super('plan');
  }

  override _draw(gui: ICanvasRenderingContext): void {
    const context = gui as CanvasRenderingContext2D;
    const { left, top, width } = this._currentMeasure;
    const { theme } = this;
    const solid = new Path2D(this.plan.solid);
    context.save();
    context.translate(left, top);
    context.scale(width / PLAN_SIZE[0], width / PLAN_SIZE[0]);
    context.lineWidth = 2.5;
    context.strokeStyle = theme.muted;
    context.stroke(new Path2D(this.plan.faint));
    context.strokeStyle = theme.text;
    context.fillStyle = theme.text;
    context.stroke(solid);
    context.fill(solid, 'evenodd');
    context.restore();
  }
}
