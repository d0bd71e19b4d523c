import type { Region } from '../../geometry/math/polygon';
import type { Vec2 } from '../../geometry/math/vector';
import type { DimensionStyle, LINE_TYPES } from './styles';

export interface TextPrimitive {
  readonly kind: 'text';
  readonly text: string;
  /** A point on the baseline of the text's last line: its left end or its middle. */
  readonly at: Vec2;
  readonly align: 'left' | 'centre';
  /** The height of a capital letter. */
  readonly height: number;
  /** Anticlockwise, in radians. */
  readonly angle: number;
}

/** What every view and every export draws from. */
export type Primitive =
  | { readonly kind: 'path'; readonly points: readonly Vec2[]; readonly closed: boolean }
  | {
      readonly kind: 'arc';
      readonly at: Vec2;
      readonly radius: number;
      readonly from: number;
      readonly sweep: number;
    }
  | { readonly kind: 'hatch'; readonly region: Region; readonly pattern: 'solid' | 'diagonal' }
  | { readonly kind: 'dot'; readonly at: Vec2; readonly radius: number }
  | TextPrimitive;

export interface Layer {
  readonly name: string;
  readonly color: string;
  readonly lineType: (typeof LINE_TYPES)[number];
  /** The line weight, in millimetres on paper. */
  readonly weight: number;
  readonly isOff: boolean;
}

/** What CAD needs to measure and draw a dimension again. */
export interface Dimension {
  readonly from: Vec2;
  readonly to: Vec2;
  /** A point on the dimension's line or arc. */
  readonly through: Vec2;
  /** The direction of a length, or the vertex of an angle. */
  readonly measures: number | Vec2;
  readonly style: DimensionStyle;
  /** What follows the number, or undefined where CAD could not work the text out. */
  readonly suffix: string | undefined;
  /** The drawing's scale. */
  readonly scale: number;
}

export interface DrawingItem {
  readonly layer: Layer;
  /** It overrides the layer's colour. */
  readonly color?: string | undefined;
  readonly primitives: readonly Primitive[];
  /** It is set if the primitives depict a dimension, for formats that have dimensions of their own. */
  readonly dimension?: Dimension | undefined;
  /** It is set if the primitives depict a placed block, for formats that have block references. */
  readonly blockReference?:
    | { readonly name: string; readonly block: readonly Primitive[]; readonly placing: Placement2D }
    | undefined;
}

/** A placement scales, then rotates, and then translates. */
export interface Placement2D {
  readonly factor: number;
  readonly angle: number;
  readonly shift: Vec2;
}

export const path = (points: readonly Vec2[], closed = false): Primitive => ({
  kind: 'path',
  points,
  closed,
});
export const circle = (at: Vec2, radius: number): Primitive => ({
  kind: 'arc',
  at,
  radius,
  from: 0,
  sweep: 2 * Math.PI,
});
export const filled = (outer: readonly Vec2[]): Primitive => ({
  kind: 'hatch',
  region: { outer, holes: [] },
  pattern: 'solid',
});
export const text = (
  words: string,
  at: Vec2,
  height: number,
  align: TextPrimitive['align'] = 'left',
  angle = 0,
): Primitive => ({ kind: 'text', text: words, at, height, align, angle });
