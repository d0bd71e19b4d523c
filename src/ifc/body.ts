import type { PlacedShape } from '../geometry/plane-cut';
import type { Axes } from './placement';

/** sRGB and opacity, each from 0 to 1. */
export type Rgba = readonly [number, number, number, number];

/** A piece of a product in one colour. Its origin is in project coordinates. */
export interface Fragment extends PlacedShape {
  readonly color: Rgba;
}

export interface Body {
  readonly expressId: number;
  readonly fragments: readonly Fragment[];
  /** Where the mesher placed the product, in metres. */
  readonly axes: Axes | undefined;
}

/** The memory behind the bodies, for handing them to another thread without a copy. */
export function buffersOf(bodies: readonly Body[]): ArrayBufferLike[] {
  const shapes = bodies.flatMap((body) => body.fragments.map((fragment) => fragment.shape));
  const arrays = shapes.flatMap((shape) => [shape.positions, shape.normals, shape.indices, shape.edges]);
  return [...new Set(arrays.map((array) => array.buffer))];
}
