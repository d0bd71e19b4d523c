import type { MesherName } from '../meshing/mesher';
import type { Outline } from '../outline';
import type { PreparedBatch } from './batch';

export interface LoadReport {
  /** How many products each mesher gave. */
  readonly meshedBy: Readonly<Record<MesherName, number>>;
  /** How often a mesher crashed or stalled. */
  readonly failures: number;
  /** The products that have a body in the file, but none here. */
  readonly leftOver: readonly { readonly expressId: number; readonly cause: string }[];
  readonly warnings: readonly string[];
}

/** A model that is being loaded, from the meshers or from a cache. The report follows the last batch. */
export interface PreparedModel {
  readonly outline: Outline;
  readonly batches: AsyncGenerator<PreparedBatch, LoadReport>;
}
