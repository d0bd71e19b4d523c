import { wrapText } from '../../formats/plot/text-layout';
import type { Vec2 } from '../../geometry/math/vector';
import { FONT_FAMILY, MODEL_COLORS } from '../../ui/theme';
import { CanvasTexture } from '../gpu/canvas-texture';
import type { Gpu } from '../gpu/gpu';

// These sizes are in pixels of the interface.
export const LABEL_TEXT_HEIGHT = 13;
const LINE_HEIGHT = 17;
const PADDING_X = 7;
const PADDING_Y = 3;
const WIDEST_LINE = 210;
/** Each tile has this much empty border around its label. */
export const TILE_MARGIN = 3;

const MOST_LINES = 5;
/** In texels. */
const LARGEST_ATLAS = 4096;
const MOST_TEXELS_PER_PIXEL = 3;
const FONT = `550 ${LABEL_TEXT_HEIGHT}px ${FONT_FAMILY}`;

/** What decides how a label is painted. */
export interface LabelContent {
  readonly text: string;
  readonly style: 'value' | 'note' | 'warning';
  /** It replaces the background colour of a value or a warning. */
  readonly color?: string;
}

/** A label's rectangle in the atlas, in pixels of the interface. */
interface AtlasTile {
  readonly content: LabelContent;
  readonly lines: string[];
  readonly width: number;
  readonly height: number;
  x: number;
  y: number;
}

const keyOf = ({ style, color, text }: LabelContent) => `${color ?? style} ${text}`;

/** A texture atlas with one tile for each different label. */
export class LabelAtlas {
  /** In pixels of the interface. */
  size: Vec2 = [1, 1];
  private readonly canvasTexture: CanvasTexture;
  private tiles = new Map<string, AtlasTile>();

  constructor(gpu: Gpu) {
    this.canvasTexture = new CanvasTexture(gpu);
  }

  get texture(): CanvasTexture['texture'] {
    return this.canvasTexture.texture;
  }

  /** If any of the labels is missing, this paints the atlas again with just these. */
  include(labels: readonly LabelContent[]): void {
    if (labels.some((label) => !this.tiles.has(keyOf(label)))) this.repaint(labels);
  }

  tileOf(label: LabelContent): AtlasTile {
    const tile = this.tiles.get(keyOf(label));
    if (!tile) throw new Error('a label is missing from the atlas');
    return tile;
  }

  clear(): void {
    this.tiles.clear();
  }

  dispose(): void {
    this.canvasTexture.dispose();
  }

  private repaint(labels: readonly LabelContent[]): void {
    const { canvas, context } = this.canvasTexture;
    context.font = FONT;
    const measure = (text: string) => context.measureText(text).width;
    this.tiles = new Map(labels.map((label) => [keyOf(label), layOutTile(label, measure)]));
    this.size = packTiles([...this.tiles.values()]);
    const texelsPerPixel = Math.min(MOST_TEXELS_PER_PIXEL, LARGEST_ATLAS / Math.max(...this.size));
    canvas.width = this.size[0] * texelsPerPixel;
    canvas.height = this.size[1] * texelsPerPixel;
    context.scale(texelsPerPixel, texelsPerPixel);
    // Resizing the canvas has reset its font.
    context.font = FONT;
    context.textBaseline = 'middle';
    for (const tile of this.tiles.values()) paintTile(context, tile);
    this.canvasTexture.upload();
  }
}

function layOutTile(content: LabelContent, measure: (text: string) => number): AtlasTile {
  const lines = wrapText(content.text, WIDEST_LINE, MOST_LINES, measure);
  const width = Math.ceil(Math.max(...lines.map(measure))) + 2 * (PADDING_X + TILE_MARGIN);
  const height = lines.length * LINE_HEIGHT + 2 * (PADDING_Y + TILE_MARGIN);
  return { content, lines, width, height, x: 0, y: 0 };
}

/** Places the tiles in rows, and returns the size that they take. */
function packTiles(tiles: AtlasTile[]): Vec2 {
  const area = tiles.reduce((sum, tile) => sum + tile.width * tile.height, 0);
  const width = Math.ceil(Math.max(Math.sqrt(area), ...tiles.map((tile) => tile.width)));
  let x = 0;
  let y = 0;
  let rowHeight = 0;
  for (const tile of tiles.sort((a, b) => b.height - a.height)) {
    if (x + tile.width > width) {
      x = 0;
      y += rowHeight;
      rowHeight = 0;
    }
    tile.x = x;
    tile.y = y;
    x += tile.width;
    rowHeight = Math.max(rowHeight, tile.height);
  }
  return [width, y + rowHeight];
}

function paletteOf({ style, color }: LabelContent) {
  const { accent, clash, halo, text } = MODEL_COLORS;
  if (style === 'note') return { background: halo, border: accent, borderWidth: 1.5, text };
  const background = color ?? (style === 'value' ? accent : clash);
  return { background, border: halo, borderWidth: 1, text: halo };
}

function paintTile(
  context: CanvasRenderingContext2D,
  { x, y, width, height, lines, content }: AtlasTile,
): void {
  const palette = paletteOf(content);
  const left = x + TILE_MARGIN;
  const top = y + TILE_MARGIN;
  context.beginPath();
  context.roundRect(left, top, width - 2 * TILE_MARGIN, height - 2 * TILE_MARGIN, 5);
  context.fillStyle = palette.background;
  context.fill();
  context.strokeStyle = palette.border;
  context.lineWidth = palette.borderWidth;
  context.stroke();
  context.fillStyle = palette.text;
  lines.forEach((line, i) =>
    context.fillText(line, left + PADDING_X, top + PADDING_Y + (i + 0.54) * LINE_HEIGHT),
  );
}
