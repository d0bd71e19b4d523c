import type { ThinTexture } from '@babylonjs/core/Materials/Textures/thinTexture';
import { wrapText } from '../../formats/plot/text-layout';
import type { Vec2 } from '../../geometry/math/vector';
import { FONT_FAMILY, MODEL_COLORS } from '../../ui/theme';
import { context2dOf } from '../gpu/canvas-texture';
import type { Gpu } from '../gpu/gpu';
import type { PackedRect } from '../gpu/shelf-packer';
import { TILE_BORDER, TileAtlas } from '../gpu/tile-atlas';

// These sizes are in pixels of the interface.
export const LABEL_TEXT_HEIGHT = 13;
const LINE_HEIGHT = 17;
const PADDING_X = 7;
const PADDING_Y = 3;
const WIDEST_LINE = 210;
/** Each tile has this much empty margin around its label. */
export const TILE_MARGIN = 1;

const MOST_LINES = 5;
/** In texels. */
const FIRST_ATLAS_SIZE: Vec2 = [1024, 256];
const MOST_TEXELS_PER_PIXEL = 3;
const LEAST_TEXELS_PER_PIXEL = 0.3;
/** Each time that the labels do not fit the largest atlas, their resolution is multiplied by this. */
const RESOLUTION_STEP = 0.7;
const FONT = `550 ${LABEL_TEXT_HEIGHT}px ${FONT_FAMILY}`;

/** What decides how a label is painted. */
export interface LabelContent {
  readonly text: string;
  readonly style: 'value' | 'note' | 'warning';
  /** It replaces the background colour of a value or a warning. */
  readonly color?: string;
}

/** A painted label. Its size is in pixels of the interface. */
export interface LabelTile {
  readonly width: number;
  readonly height: number;
  /** The texture coordinates of its corners. */
  readonly topLeft: Vec2;
  readonly bottomRight: Vec2;
}

const keyOf = ({ style, color, text }: LabelContent) => `${color ?? style} ${text}`;

function sizeOfLabel(textWidth: number, lineCount: number): Vec2 {
  const width = Math.ceil(textWidth) + 2 * (PADDING_X + TILE_MARGIN);
  return [width, lineCount * LINE_HEIGHT + 2 * (PADDING_Y + TILE_MARGIN)];
}

/** A texture atlas with one tile for each different label. A new label is painted and uploaded by itself. */
export class LabelAtlas {
  private readonly atlas: TileAtlas;
  private readonly canvas = document.createElement('canvas');
  private readonly context = context2dOf(this.canvas, { willReadFrequently: true });
  private readonly sizes = new WeakMap<PackedRect, Vec2>();
  private texelsPerPixel = MOST_TEXELS_PER_PIXEL;

  constructor(gpu: Gpu) {
    this.atlas = new TileAtlas(gpu, FIRST_ATLAS_SIZE);
    const [widest, highest] = sizeOfLabel(WIDEST_LINE, MOST_LINES);
    this.canvas.width = widest * MOST_TEXELS_PER_PIXEL + 3 * TILE_BORDER;
    this.canvas.height = highest * MOST_TEXELS_PER_PIXEL + 3 * TILE_BORDER;
    this.context.font = FONT;
    document.fonts.addEventListener('loadingdone', this.forgetTiles);
  }

  get texture(): ThinTexture | undefined {
    return this.atlas.texture;
  }

  get tiles(): TileAtlas['tiles'] {
    return this.atlas.tiles;
  }

  /** Paints the labels that are missing, for about `timeBudget` milliseconds. Returns false if some are left. */
  include(labels: readonly LabelContent[], timeBudget: number): boolean {
    const deadline = performance.now() + timeBudget;
    let outcome = this.paintMissing(labels, deadline);
    while (outcome === 'full' && this.texelsPerPixel > LEAST_TEXELS_PER_PIXEL) {
      this.texelsPerPixel *= RESOLUTION_STEP;
      this.tiles.clear();
      outcome = this.paintMissing(labels, deadline);
    }
    return outcome !== 'late';
  }

  /** Gives undefined for a label that is not painted yet. */
  tileOf(label: LabelContent): LabelTile | undefined {
    const { atlas, texelsPerPixel } = this;
    const packed = this.tiles.find(keyOf(label));
    const size = packed && this.sizes.get(packed);
    if (!packed || !size) return undefined;
    const [width, height] = size;
    const bottomRight = atlas.uvOf(packed, width * texelsPerPixel, height * texelsPerPixel);
    return { width, height, topLeft: atlas.uvOf(packed, 0, 0), bottomRight };
  }

  dispose(): void {
    document.fonts.removeEventListener('loadingdone', this.forgetTiles);
    this.atlas.dispose();
  }

  private paintMissing(labels: readonly LabelContent[], deadline: number): 'done' | 'late' | 'full' {
    const { tiles } = this;
    tiles.beginRound();
    const missing = labels.filter((label) => !tiles.find(keyOf(label)));
    for (const [index, label] of missing.entries()) {
      if (index > 0 && performance.now() > deadline) return 'late';
      if (!tiles.find(keyOf(label)) && !this.paint(label)) return 'full';
    }
    return 'done';
  }

  /** Returns false if the atlas has no room for it. */
  private paint(label: LabelContent): boolean {
    const { canvas, context, texelsPerPixel } = this;
    const measure = (text: string) => context.measureText(text).width;
    const lines = wrapText(label.text, WIDEST_LINE, MOST_LINES, measure);
    const [width, height] = sizeOfLabel(Math.min(WIDEST_LINE, Math.max(...lines.map(measure))), lines.length);
    const texels: Vec2 = [width * texelsPerPixel, height * texelsPerPixel];
    context.resetTransform();
    context.clearRect(0, 0, texels[0] + 3 * TILE_BORDER, texels[1] + 3 * TILE_BORDER);
    context.setTransform(texelsPerPixel, 0, 0, texelsPerPixel, TILE_BORDER, TILE_BORDER);
    paintLabel(context, label, lines, [width, height]);
    const packed = this.atlas.add(keyOf(label), texels, canvas);
    if (packed) this.sizes.set(packed, [width, height]);
    return packed !== undefined;
  }

  /** Text that was painted before its font had loaded must be painted again. */
  private readonly forgetTiles = () => {
    this.context.font = FONT;
    this.tiles.clear();
  };
}

function paletteOf({ style, color }: LabelContent) {
  const { accent, clash, halo, text } = MODEL_COLORS;
  if (style === 'note') return { background: halo, border: accent, borderWidth: 1.5, text };
  const background = color ?? (style === 'value' ? accent : clash);
  return { background, border: halo, borderWidth: 1, text: halo };
}

function paintLabel(
  context: CanvasRenderingContext2D,
  label: LabelContent,
  lines: readonly string[],
  [width, height]: Vec2,
): void {
  const palette = paletteOf(label);
  context.beginPath();
  context.roundRect(TILE_MARGIN, TILE_MARGIN, width - 2 * TILE_MARGIN, height - 2 * TILE_MARGIN, 5);
  context.fillStyle = palette.background;
  context.fill();
  context.strokeStyle = palette.border;
  context.lineWidth = palette.borderWidth;
  context.stroke();
  context.fillStyle = palette.text;
  context.textBaseline = 'middle';
  lines.forEach((line, i) =>
    context.fillText(line, TILE_MARGIN + PADDING_X, TILE_MARGIN + PADDING_Y + (i + 0.54) * LINE_HEIGHT),
  );
}
