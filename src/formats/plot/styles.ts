import type { Units } from '../../model/text/units';

export const TICKS = [
  'diagonal',
  'arrow',
  'open arrow',
  'dot',
  'filled arrow',
  'filled circle',
  'filled square',
  'none',
] as const;

export const LINE_TYPES = ['solid', 'dashed', 'dotted', 'centre'] as const;

/** How dimensions and text are drawn. Sizes are in millimetres on paper. */
export interface DimensionStyle {
  readonly id: string;
  readonly name: string;
  readonly color: string;
  readonly textSize: number;
  readonly textOffset: number;
  readonly units: Units['lengths'];
  /** An extension line starts this far from the point that is measured. */
  readonly gap: number;
  /** An extension line runs this far past the dimension line. */
  readonly overshoot: number;
  readonly tick: (typeof TICKS)[number];
}
