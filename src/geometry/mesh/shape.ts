import type { Axes } from '../math/axes';
import type { Box } from '../math/box';

/** How far, in metres, each level of detail may stray from the true surface. */
export const LEVEL_ERRORS = [0, 0.012, 0.05, 0.2, 0.8, 3.2] as const;

/** Vertices lie on a grid of this many steps a metre, which float32 holds exactly out to 256 m. */
export const STEPS_PER_METRE = 65536;

/** Triangles ready to draw, pick and cut, in metres. Their winding means nothing. */
export interface Shape {
  readonly positions: Float32Array;
  /** Each vertex has one word, which holds three signed bytes scaled to 127. A normal may point inwards or outwards. */
  readonly normals: Uint32Array;
  readonly box: Box;
  /** The indices are empty at a level where the whole shape is too small to matter. */
  triangles(level?: number): Uint32Array;
  /** Gives the feature edges that are long enough to matter at a level, as pairs of vertices. */
  edges(level?: number): Uint32Array;
}

/** Many elements may place one shape. An edit may scale the axes. */
export interface PlacedShape {
  readonly shape: Shape;
  readonly axes: Axes;
}

export const packNormal = (x: number, y: number, z: number): number =>
  (Math.round(x) & 255) | ((Math.round(y) & 255) << 8) | ((Math.round(z) & 255) << 16);
