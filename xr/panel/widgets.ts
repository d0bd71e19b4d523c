import type { Icon } from '../../src/ui/icons';
import type { Action, Illustration, PlanRow } from '../../src/ui/panel';
import type { Theme } from '../../src/ui/theme';

/** In pixels of the panel's texture, from its top left. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** One rectangle of the panel, with at most an icon and some text in it. */
export interface Widget extends Area {
  readonly fill?: keyof Theme | undefined;
  readonly color?: keyof Theme;
  readonly icon?: Icon | undefined;
  readonly swatch?: string | undefined;
  readonly lines?: readonly string[];
  readonly fontSize?: number;
  readonly isBold?: boolean;
  readonly isDimmed?: boolean | undefined;
  /** `stacked` puts the icon above the text. */
  readonly align?: 'left' | 'centre' | 'stacked';
  readonly picture?: Illustration;
  readonly plan?: PlanRow;
  /** Set for what the window can be carried by. */
  readonly isHandle?: boolean;
  /** Set for what can be pressed. */
  readonly action?: Action | undefined;
}

/** Widgets that scroll as one. Their `y` counts from the top of the strip. */
export interface Strip {
  readonly height: number;
  readonly key?: string;
  widgets(): Widget[];
}

// At half a metre, 36 pixels are 1.5 degrees, and 72 are the 48 mm at one metre that a ray needs.
export const PANEL = { width: 1000, height: 1340, metres: 0.36, padding: 24, gap: 12 };
export const FONT = { body: 36, small: 28, title: 42 };
export const LINE_PITCH = 1.28;
export const TARGET = 84;

export const contains = (area: Area, x: number, y: number): boolean =>
  x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;

/** Equal buttons side by side. */
export function buttonRow(area: Area, actions: readonly Action[], look: Partial<Widget> = {}): Widget[] {
  const width = (area.width + PANEL.gap) / actions.length - PANEL.gap;
  return actions.map((action, i) => ({
    ...area,
    x: area.x + i * (width + PANEL.gap),
    width,
    fill: 'control',
    icon: action.icon,
    lines: [action.label],
    align: 'centre',
    isDimmed: action.unavailable !== undefined,
    action,
    ...look,
    ...(action.isOn && { fill: 'accent', color: 'onAccent' }),
  }));
}
