import type { Region } from '../geometry/polygon';
import type { Vec2 } from '../geometry/vector';

export interface TextPrimitive {
  readonly kind: 'text';
  readonly text: string;
  /** A point on the text's lower edge: its left end or its middle. */
  readonly at: Vec2;
  readonly align: 'left' | 'centre';
  readonly height: number;
  /** Anticlockwise, in radians. */
  readonly angle: number;
}

/** What every view and every export draws from. */
export type Primitive =
  | { readonly kind: 'path'; readonly points: readonly Vec2[]; readonly closed: boolean }
  | { readonly kind: 'hatch'; readonly region: Region; readonly pattern: 'solid' | 'diagonal' }
  | { readonly kind: 'dot'; readonly at: Vec2; readonly radius: number }
  | TextPrimitive;

export interface Layer {
  readonly name: string;
  /** An AutoCAD colour index. */
  readonly color: number;
  /** In millimetres on paper. */
  readonly weight: number;
}

export interface DrawingItem {
  readonly layer: Layer;
  readonly primitives: readonly Primitive[];
  /** Set when the primitives depict a dimension, for formats that have such a thing. */
  readonly dimension?: { readonly from: Vec2; readonly to: Vec2 };
}

/** In metres. */
export interface Drawing {
  readonly items: readonly DrawingItem[];
  readonly textHeight: number;
}
