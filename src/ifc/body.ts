import type { Axes } from '../geometry/axes';
import type { Box } from '../geometry/box';
import type { PlacedShape } from '../geometry/shape';

/** sRGB and opacity, each from 0 to 1. */
export type Rgba = readonly [number, number, number, number];

/** A piece of a product in one colour, placed in project coordinates. */
export interface Fragment extends PlacedShape {
  readonly color: Rgba;
}

export interface Body {
  readonly expressId: number;
  readonly fragments: readonly Fragment[];
  readonly box: Box;
  /** Where the product stands in its own file, in metres, if the mesher said. */
  readonly axes: Axes | undefined;
}
