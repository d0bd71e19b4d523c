import type { Shape } from '../../../geometry/mesh/shape';
import type { Fragment } from '../../../ifc/body';
import type { GpuBuffer } from '../../gpu/gpu-buffer';
import type { Cell } from './cells';

export const PASSES = ['solid', 'glass', 'edges'] as const;
export type Pass = (typeof PASSES)[number];

export const isGlass = (fragment: Fragment): boolean => fragment.color[3] < 0.98;

export const indicesFor = (shape: Shape, pass: Pass, level: number): Uint32Array =>
  pass === 'edges' ? shape.edges(level) : shape.triangles(level);

/** One draw call. */
export interface Draw {
  readonly attributes: ReturnType<GpuBuffer['attributes']>;
  readonly indices: GpuBuffer;
  readonly start: number;
  readonly count: number;
  readonly instances?: number;
}

/** A row of cells, of which any stretch can be drawn at any one level of detail in one call. */
export interface DrawBatch {
  readonly pass: Pass;
  readonly cells: readonly Cell[];
  /** How many indices each cell has, by level. */
  readonly sizes: readonly ArrayLike<number>[];
  /** The cells from `from` up to, but without, `to`. */
  draw(level: number, from: number, to: number): Draw;
}
