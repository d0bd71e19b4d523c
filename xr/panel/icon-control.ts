import type { ICanvasRenderingContext } from '@babylonjs/core/Engines/ICanvas';
import { Control } from '@babylonjs/gui/2D/controls/control';
import type { Icon } from '../../src/ui/icons';

/** The side of the square that icons are drawn in. */
const VIEW_BOX_SIZE = 24;

/** Draws one of the page's icons. An image would have to load first. */
export class IconControl extends Control {
  private readonly path = new Path2D();
  private readonly strokeWidth: number;

  constructor(icon: Icon) {
    super('icon');
    this.strokeWidth = Number(icon[0]?.[1]['stroke-width'] ?? 1.9);
    for (const [tag, attributes] of icon) this.path.addPath(pathOfSvgElement(tag, attributes));
  }

  override _draw(gui: ICanvasRenderingContext): void {
    const context = gui as CanvasRenderingContext2D;
    const { left, top, width } = this._currentMeasure;
    context.save();
    this._applyStates(gui);
    context.translate(left, top);
    context.scale(width / VIEW_BOX_SIZE, width / VIEW_BOX_SIZE);
    Object.assign(context, {
      strokeStyle: this.color,
      lineWidth: this.strokeWidth,
      lineCap: 'round',
      lineJoin: 'round',
    });
    context.stroke(this.path);
    context.restore();
  }
}

function pathOfSvgElement(tag: string, attributes: Icon[number][1]): Path2D {
  const value = (name: string) => Number(attributes[name] ?? 0);
  if (tag === 'line') return new Path2D(`M${value('x1')} ${value('y1')}L${value('x2')} ${value('y2')}`);
  if (attributes.points) return new Path2D(`M${attributes.points}${tag === 'polygon' ? 'Z' : ''}`);
  const path = new Path2D(String(attributes.d ?? ''));
  if (tag === 'circle') path.arc(value('cx'), value('cy'), value('r'), 0, 2 * Math.PI);
  if (tag === 'ellipse') path.ellipse(value('cx'), value('cy'), value('rx'), value('ry'), 0, 0, 2 * Math.PI);
  if (tag === 'rect') path.roundRect(value('x'), value('y'), value('width'), value('height'), value('rx'));
  return path;
}
