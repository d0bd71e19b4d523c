import type { Compactor } from './compaction-worker';
import { WorkerConnection } from './worker-connection';

/** Compacts the log in a folder of the browser's files. */
export async function compactInWorker(folder: string): Promise<void> {
  const worker = new Worker(new URL('./compaction-worker.ts', import.meta.url), { type: 'module' });
  const connection = new WorkerConnection<Compactor>(worker, 'compaction');
  await connection.call((compactor) => compactor.compact(folder)).finally(() => connection.stop());
}
