import { Control } from '@babylonjs/gui/2D/controls/control';
import { Rectangle } from '@babylonjs/gui/2D/controls/rectangle';
import { TextBlock } from '@babylonjs/gui/2D/controls/textBlock';
import type { Icon } from '../../src/ui/icons';
import { FONT_FAMILY, type Theme } from '../../src/ui/theme';
import { IconControl } from './icon-control';
import { imageOf, PictureControl, PlanControl } from './picture-controls';
import { FONT_WEIGHTS, measureTextWidth } from './text-metrics';
import { FONT_SIZES, LINE_HEIGHT, PANEL, type PixelRect, type Widget } from './widgets';

// Sizes are in pixels.
/** Every tile has this height, so that any can take the place of any other in the atlas. */
export const TILE_HEIGHT = 56;
const ICON_SIZE = 44;
const ICON_GAP = 14;
const BUTTON_PADDING = 12;
/** A tile reaches this far beyond its shape, which gives the shape a smooth edge. */
const MARGIN = 2;
const DIMMED_OPACITY = 0.4;

/** A control, or a part of one, that is painted once and then drawn wherever it is needed. */
export interface PanelTile {
  /** Tiles with the same key look the same. */
  readonly key: string;
  readonly width: number;
  /** Where the control lies, from the tile's top left. It may reach beyond the tile. */
  readonly bounds: PixelRect;
  createControl(): Control;
}

/** A rectangle of the window that shows a rectangle of a tile. A source with a negative size is mirrored. */
export interface Sprite {
  readonly tile: PanelTile;
  readonly source: PixelRect;
  readonly rect: PixelRect;
  readonly opacity: number;
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

function identityOf(item: object): number {
  const identity = identities.get(item) ?? identityCount++;
  identities.set(item, identity);
  return identity;
}

/** Breaks a window down into sprites, in the order in which they are drawn. */
export function spritesOf(widgets: readonly Widget[], theme: Theme, height: number): Sprite[] {
  const backdrop = { x: 2, y: 2, width: PANEL.width - 4, height: height - 4 };
  return [
    ...roundedBox(backdrop, 36, theme.surface, theme.hover),
    ...widgets.flatMap((widget) => [...backgroundOf(widget, theme), ...foregroundOf(widget, theme)]),
  ];
}

function backgroundOf(widget: Widget, theme: Theme): Sprite[] {
  const { fill, picture, plan, width, height } = widget;
  const sprites = fill
    ? roundedBox(widget, Math.floor(Math.min(16, width / 2, height / 2)), theme[fill])
    : [];
  const image = picture && imageOf(picture);
  if (image?.complete)
    sprites.push(...strips(widget, `picture ${identityOf(image)}`, () => new PictureControl(image)));
  if (plan) {
    const key = `plan ${identityOf(plan.outlines)} ${theme.text}`;
    sprites.push(...strips(widget, key, (top) => new PlanControl(plan, theme, top, top + TILE_HEIGHT)));
  }
  return sprites;
}

function foregroundOf(widget: Widget, theme: Theme): Sprite[] {
  const { icon, lines = [], fontSize = FONT_SIZES.body, align = 'left' } = widget;
  const color = theme[widget.color ?? 'text'];
  const opacity = widget.isDimmed ? DIMMED_OPACITY : 1;
  const fontWeight = widget.isBold ? FONT_WEIGHTS.bold : FONT_WEIGHTS.regular;
  const lineHeight = fontSize * LINE_HEIGHT;
  const textWidth = Math.max(0, ...lines.map((line) => measureTextWidth(line, fontSize, fontWeight)));
  const textHeight = lines.length * lineHeight;

  const isStacked = align === 'stacked' && icon !== undefined;
  const iconGap = lines.length > 0 ? ICON_GAP : 0;
  const textIndent = icon && !isStacked ? ICON_SIZE + iconGap : 0;
  const padding = widget.action ? BUTTON_PADDING : 0;
  const left = widget.x + (align === 'left' ? padding : (widget.width - textIndent - textWidth) / 2);
  const textTop = widget.y + (widget.height - textHeight + (isStacked ? ICON_SIZE + 4 : 0)) / 2;

  const sprites = lines.flatMap((line, index) => {
    if (!line) return [];
    const tile = textTile(line, fontSize, fontWeight, color);
    return wholeTile(tile, left + textIndent, textTop + index * lineHeight, opacity);
  });
  if (!icon) return sprites;
  const x = isStacked ? widget.x + (widget.width - ICON_SIZE) / 2 : left;
  const y = isStacked ? textTop - ICON_SIZE - 2 : widget.y + (widget.height - ICON_SIZE) / 2;
  return [wholeTile(iconTile(icon, widget.swatch ?? color), x, y, opacity), ...sprites];
}

/** Puts the top left of a tile's control at a point. */
function wholeTile(tile: PanelTile, x: number, y: number, opacity: number): Sprite {
  const source = { x: 0, y: 0, width: tile.width, height: TILE_HEIGHT };
  return { tile, source, rect: { ...source, x: x - tile.bounds.x, y: y - tile.bounds.y }, opacity };
}

function textTile(text: string, fontSize: number, fontWeight: string, color: string): PanelTile {
  const width = Math.min(PANEL.width, Math.ceil(measureTextWidth(text, fontSize, fontWeight)) + 4 * MARGIN);
  const textHorizontalAlignment = Control.HORIZONTAL_ALIGNMENT_LEFT;
  const style = { color, fontFamily: FONT_FAMILY, fontSize, fontWeight, textHorizontalAlignment };
  return {
    key: `text ${fontWeight} ${fontSize} ${color} ${text}`,
    width,
    bounds: { x: MARGIN, y: 1, width: width - MARGIN, height: fontSize * LINE_HEIGHT },
    createControl: () => Object.assign(new TextBlock('text', text), style),
  };
}

function iconTile(icon: Icon, color: string): PanelTile {
  return {
    key: `icon ${identityOf(icon)} ${color}`,
    width: ICON_SIZE + 2 * MARGIN,
    bounds: { x: MARGIN, y: MARGIN, width: ICON_SIZE, height: ICON_SIZE },
    createControl: () => Object.assign(new IconControl(icon), { color }),
  };
}

/** Nine-slice scaling, from a tile that holds only the top left corner. Boxes of any size share it. */
function roundedBox(box: PixelRect, radius: number, background: string, border?: string): Sprite[] {
  const corner = MARGIN + radius;
  const style = { background, color: border ?? background, thickness: border ? 3 : 0 };
  const tile: PanelTile = {
    key: `box ${radius} ${background} ${border}`,
    width: corner + MARGIN,
    bounds: { x: MARGIN, y: MARGIN, width: 3 * TILE_HEIGHT, height: 3 * TILE_HEIGHT },
    createControl: () => Object.assign(new Rectangle(), style, { cornerRadius: radius > 1 ? radius : 0 }),
  };
  const slicesOf = (start: number, length: number) => [
    { start: start - MARGIN, length: corner, sourceStart: 0, sourceLength: corner },
    { start: start + radius, length: length - 2 * radius, sourceStart: corner, sourceLength: 0 },
    { start: start + length - radius, length: corner, sourceStart: corner, sourceLength: -corner },
  ];
  const columns = slicesOf(box.x, box.width);
  return slicesOf(box.y, box.height).flatMap((row) =>
    columns.map((column) => ({
      tile,
      source: {
        x: column.sourceStart,
        y: row.sourceStart,
        width: column.sourceLength,
        height: row.sourceLength,
      },
      rect: { x: column.start, y: row.start, width: column.length, height: row.length },
      opacity: 1,
    })),
  );
}

/** Cuts a large control into strips, which can be painted in different frames. */
function strips(rect: PixelRect, key: string, createControl: (top: number) => Control): Sprite[] {
  const { x, y, width, height } = rect;
  return Array.from({ length: Math.ceil(height / TILE_HEIGHT) }, (_, index) => {
    const top = index * TILE_HEIGHT;
    const tile = {
      key: `${key} ${width} ${height} ${top}`,
      width,
      bounds: { x: 0, y: -top, width, height },
      createControl: () => createControl(top),
    };
    const source = { x: 0, y: 0, width, height: Math.min(TILE_HEIGHT, height - top) };
    return { tile, source, rect: { ...source, x, y: y + top }, opacity: 1 };
  });
}
