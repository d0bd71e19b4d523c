import type { Vec2 } from '../../src/geometry/math/vector';
import type { Icon } from '../../src/ui/icons';
import type { Action, Illustration, PlanRow } from '../../src/ui/panel';
import type { Theme } from '../../src/ui/theme';

// At half a metre, 36 pixels are 1.5 degrees, and 72 are the 48 mm at one metre that a ray needs.
/** In pixels, except for `widthInMetres`. */
export const PANEL = { width: 1000, height: 1340, widthInMetres: 0.36, padding: 24, gap: 12 };
/** In pixels. */
export const FONT_SIZES = { body: 36, small: 28, title: 42 };
/** The height of a line of text, as a multiple of its font size. */
export const LINE_HEIGHT = 1.28;
/** The side of a button that a ray hits easily, in pixels. */
export const TARGET_SIZE = 84;

/** A rectangle in pixels of the panel's texture, counted from its top left. */
export interface PixelRect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** One rectangle of the panel, with at most an icon and some text in it. */
export interface Widget extends PixelRect {
  readonly fill?: keyof Theme | undefined;
  readonly color?: keyof Theme;
  readonly icon?: Icon | undefined;
  /** The icon is drawn in this colour. */
  readonly swatch?: string | undefined;
  readonly lines?: readonly string[];
  readonly fontSize?: number;
  readonly isBold?: boolean;
  readonly isDimmed?: boolean | undefined;
  /** `stacked` puts the icon above the text. */
  readonly align?: 'left' | 'centre' | 'stacked';
  readonly picture?: Illustration;
  readonly plan?: PlanRow;
  /** The window can be dragged by its title bar. */
  readonly isTitleBar?: boolean;
  /** A widget with an action can be pressed. */
  readonly action?: Action | undefined;
}

/** Widgets that scroll as one. Their `y` counts from the top of the row. */
export interface WidgetRow {
  readonly height: number;
  readonly key?: string;
  widgets(): Widget[];
}

/** Breaks text into lines that fit a width in a font size. */
export type TextWrapper = (text: string, width: number, fontSize: number, mostLines: number) => string[];

export const containsPixel = (rect: PixelRect, [x, y]: Vec2): boolean =>
  x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;

/** Makes a row that is as high as its widgets, with a margin below. */
export function widgetRow(widgets: Widget[], marginBelow = 0): WidgetRow {
  const bottom = Math.max(...widgets.map((widget) => widget.y + widget.height));
  return { height: bottom + marginBelow, widgets: () => widgets };
}
