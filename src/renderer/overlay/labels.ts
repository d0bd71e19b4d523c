import { wrapText } from '../../formats/plot/text-layout';
import { fromPlane } from '../../geometry/math/plane';
import { dot, subtract, type Vec2, type Vec3 } from '../../geometry/math/vector';
import { facingFrame, pixelAt, type Viewpoint } from '../../interaction/navigation/viewpoint';
import { FONT_FAMILY, MODEL_COLORS } from '../../ui/theme';
import { CanvasTexture } from '../gpu/canvas-texture';
import type { RenderView } from '../gpu/program';
import type { Renderer } from '../renderer';
import { Sketch } from './sketch';
import { SketchBuffer } from './sketch-buffer';

export interface Label {
  readonly text: string;
  readonly style: 'value' | 'note' | 'warning';
  /** In place of a value's own. */
  readonly color?: string;
  readonly at: Vec3;
  /** The direction from `at` in which the label lies, touching it. */
  readonly towards: Vec3;
  readonly opacity: number;
}

// In pixels of the interface.
export const LABEL_TEXT_HEIGHT = 13;
const LINE_HEIGHT = 17;
const PADDING_X = 7;
const PADDING_Y = 3;
const WIDEST = 210;
const MARGIN = 3;
const MOST_LINES = 5;
const LARGEST_ATLAS = 4096;

/** In pixels of the interface. */
interface Tile {
  readonly lines: string[];
  readonly style: Label['style'];
  readonly color: Label['color'];
  readonly width: number;
  readonly height: number;
  x: number;
  y: number;
}

const keyOf = ({ style, color, text }: Label) => `${color ?? style} ${text}`;

/** Text that faces the viewer. All labels share one texture and one draw call. */
export class Labels {
  private readonly picture: CanvasTexture;
  private readonly buffer: SketchBuffer;
  private tiles = new Map<string, Tile>();
  private size: Vec2 = [1, 1];

  constructor(private readonly renderer: Renderer) {
    this.buffer = new SketchBuffer(renderer);
    this.picture = new CanvasTexture(renderer.gpu);
  }

  set(labels: readonly Label[], viewer: Viewpoint): void {
    if (labels.some((label) => !this.tiles.has(keyOf(label)))) this.repaint(labels);
    const sketch = new Sketch(viewer, this.renderer.space.origin.peek());
    const depthOf = (label: Label) => dot(subtract(label.at, viewer.eye), viewer.forward);
    for (const label of labels.filter(({ opacity }) => opacity > 0).sort((a, b) => depthOf(b) - depthOf(a))) {
      const { x, y, width, height } = this.tiles.get(keyOf(label))!;
      const frame = facingFrame(viewer, label.at);
      const pixel = pixelAt(viewer, label.at);
      const across = dot(label.towards, frame.right);
      const upwards = dot(label.towards, frame.up);
      const reach = (Math.abs(across) * (width - 2 * MARGIN) + Math.abs(upwards) * (height - 2 * MARGIN)) / 2;
      const corners: Vec2[] = [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ];
      sketch.fill(
        corners.map(([u, v]) =>
          fromPlane(frame, [
            (across * reach + (u - 0.5) * width) * pixel,
            (upwards * reach + (0.5 - v) * height) * pixel,
          ]),
        ),
        [1, 1, 1, label.opacity],
        corners.map(([u, v]) => [(x + u * width) / this.size[0], (y + v * height) / this.size[1]]),
      );
    }
    this.buffer.set(sketch);
  }

  /** Has the text painted again, as is needed once its font has loaded. */
  forget(): void {
    this.tiles.clear();
  }

  draw(view: RenderView): void {
    if (this.picture.texture) this.buffer.draw(view, 'any', 1, this.picture.texture);
  }

  dispose(): void {
    this.buffer.dispose();
    this.picture.dispose();
  }

  private repaint(labels: readonly Label[]): void {
    const { canvas, context } = this.picture;
    const font = `550 ${LABEL_TEXT_HEIGHT}px ${FONT_FAMILY}`;
    context.font = font;
    const measure = (text: string) => context.measureText(text).width;
    this.tiles = new Map(
      labels.map((label) => {
        const lines = wrapText(label.text, WIDEST, MOST_LINES, measure);
        const width = Math.ceil(Math.max(...lines.map(measure))) + 2 * (PADDING_X + MARGIN);
        const height = lines.length * LINE_HEIGHT + 2 * (PADDING_Y + MARGIN);
        return [keyOf(label), { lines, style: label.style, color: label.color, width, height, x: 0, y: 0 }];
      }),
    );
    this.size = pack([...this.tiles.values()]);
    const density = Math.min(3, LARGEST_ATLAS / Math.max(...this.size));
    canvas.width = this.size[0] * density;
    canvas.height = this.size[1] * density;
    context.scale(density, density);
    context.font = font;
    context.textBaseline = 'middle';
    for (const tile of this.tiles.values()) paintTile(context, tile);
    this.picture.send();
  }
}

/** Places the tiles in rows, and returns the size that they take. */
function pack(tiles: Tile[]): Vec2 {
  const area = tiles.reduce((sum, tile) => sum + tile.width * tile.height, 0);
  const width = Math.ceil(Math.max(Math.sqrt(area), ...tiles.map((tile) => tile.width)));
  let x = 0;
  let y = 0;
  let rowHeight = 0;
  for (const tile of tiles.sort((a, b) => b.height - a.height)) {
    if (x + tile.width > width) {
      x = 0;
      y = y + rowHeight;
      rowHeight = 0;
    }
    tile.x = x;
    tile.y = y;
    x += tile.width;
    rowHeight = Math.max(rowHeight, tile.height);
  }
  return [width, y + rowHeight];
}

function paintTile(
  context: CanvasRenderingContext2D,
  { x, y, width, height, lines, style, color }: Tile,
): void {
  const { accent, clash, halo, ink } = MODEL_COLORS;
  context.beginPath();
  context.roundRect(x + MARGIN, y + MARGIN, width - 2 * MARGIN, height - 2 * MARGIN, 5);
  [context.fillStyle, context.strokeStyle, context.lineWidth] =
    style === 'note' ? [halo, accent, 1.5] : [color ?? (style === 'value' ? accent : clash), halo, 1];
  context.fill();
  context.stroke();
  context.fillStyle = style === 'note' ? ink : halo;
  lines.forEach((line, i) =>
    context.fillText(line, x + MARGIN + PADDING_X, y + MARGIN + PADDING_Y + (i + 0.54) * LINE_HEIGHT),
  );
}
