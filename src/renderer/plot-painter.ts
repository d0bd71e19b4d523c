import { pathData, type PlotPrimitive } from '../formats/plot/plot-primitives';
import type { Vec2 } from '../geometry/math/vector';
import { FONT_FAMILY } from '../ui/theme';

/** Fonts of a pixel or two are spaced badly, so text is set at this size and scaled down. */
const FONT_PIXELS = 100;

/** Paints plot primitives on a canvas whose transform takes millimetres of paper, with y up. */
export class PlotPainter {
  private readonly paths = new WeakMap<PlotPrimitive, Path2D>();

  constructor(private readonly context: CanvasRenderingContext2D) {}

  /** @param thinnestLine in millimetres */
  paint(primitive: PlotPrimitive, thinnestLine: number): void {
    const { context } = this;
    context.fillStyle = primitive.color;
    context.strokeStyle = primitive.color;
    switch (primitive.kind) {
      case 'fill':
        context.fill(this.cachedPath(primitive, primitive.loops), 'evenodd');
        break;
      case 'lines':
        context.lineWidth = Math.max(primitive.width, thinnestLine);
        context.setLineDash([...primitive.dashes]);
        context.stroke(this.cachedPath(primitive, primitive.paths));
        break;
      case 'text':
        context.save();
        context.translate(...primitive.at);
        context.rotate(primitive.angle);
        context.scale(primitive.size / FONT_PIXELS, -primitive.size / FONT_PIXELS);
        context.font = `${FONT_PIXELS}px ${FONT_FAMILY}`;
        context.textAlign = primitive.align === 'left' ? 'left' : 'center';
        context.fillText(primitive.text, 0, 0);
        context.restore();
    }
  }

  private cachedPath(primitive: PlotPrimitive, polylines: readonly (readonly Vec2[])[]): Path2D {
    let path = this.paths.get(primitive);
    if (!path) {
      path = new Path2D(pathData(polylines));
      this.paths.set(primitive, path);
    }
    return path;
  }
}
