import type { Shape } from '../../../geometry/mesh/shape';
import type { Fragment } from '../../../ifc/body';
import type { GpuBuffer, VertexAttributes } from '../../gpu/gpu-buffer';
import type { Cell } from './cells';

export const RENDER_PASSES = ['solid', 'glass', 'edges'] as const;
export type RenderPass = (typeof RENDER_PASSES)[number];

export const isGlass = (fragment: Fragment): boolean => fragment.color[3] < 0.98;

export const indicesFor = (shape: Shape, pass: RenderPass, level: number): Uint32Array =>
  pass === 'edges' ? shape.edges(level) : shape.triangles(level);

export interface DrawCall {
  readonly attributes: VertexAttributes;
  readonly indices: GpuBuffer;
  /** The position of its first index. */
  readonly start: number;
  /** The number of its indices. */
  readonly count: number;
  readonly instances?: number;
}

/** A list of cells, of which any range can be drawn at any one level of detail in one call. */
export interface DrawBatch {
  readonly pass: RenderPass;
  readonly cells: readonly Cell[];
  /** How many indices there are, by level of detail and then by cell. */
  readonly indexCounts: readonly ArrayLike<number>[];
  /** Gives the call that draws the cells from `from` up to, but without, `to`. */
  drawCall(level: number, from: number, to: number): DrawCall;
}
