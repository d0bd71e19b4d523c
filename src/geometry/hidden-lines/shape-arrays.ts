import type { Shape } from '../mesh/shape';

/** The arrays of a shape that hidden-line removal reads. Unlike a `Shape`, they can be sent to a worker. */
export interface ShapeArrays {
  readonly positions: Float32Array;
  readonly triangles: Uint32Array;
  /** The feature edges, as pairs of vertices. */
  readonly edges: Uint32Array;
}

export const shapeArraysOf = (shape: Shape): ShapeArrays => ({
  positions: shape.positions,
  triangles: shape.triangles(),
  edges: shape.edges(),
});
