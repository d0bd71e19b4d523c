import { expose, transfer } from 'comlink';
import type { Projector } from '../../features/drawings';
import { packJob, transferablesOf, unpackProjection } from '../../geometry/hidden-lines/packing';
import type { ProjectionProgress } from '../../geometry/hidden-lines/project';
import type { ProjectionService } from './projection-worker';
import { WorkerConnection } from './worker-connection';

/**
 * Projects one job at a time, in a worker that stays for later jobs.
 * A projection never yields, so cancelling it ends the worker, and the next job starts another.
 */
export class ProjectionThread {
  private connection: WorkerConnection<ProjectionService> | undefined;
  private reportProgress: ProjectionProgress | undefined;

  /** Starts the worker ahead of the first job. */
  readonly prepare = (): void => {
    this.connect();
  };

  readonly project: Projector = async (job, report, signal) => {
    const connection = this.connect();
    const packed = packJob(job);
    const cancel = () => connection.stop(signal.reason as Error);
    signal.addEventListener('abort', cancel);
    this.reportProgress = report;
    try {
      const result = await connection.call((service) =>
        service.project(transfer(packed, transferablesOf(packed))).catch((error: unknown) => {
          // A projection that throws may have run out of memory, so its worker is not used again.
          connection.stopAfterFault(String(error));
          throw error;
        }),
      );
      return unpackProjection(result);
    } finally {
      signal.removeEventListener('abort', cancel);
      this.reportProgress = undefined;
    }
  };

  stop(): void {
    this.connection?.stop();
  }

  private connect(): WorkerConnection<ProjectionService> {
    if (this.connection?.isAlive) return this.connection;
    const worker = new Worker(new URL('./projection-worker.ts', import.meta.url), { type: 'module' });
    // Progress comes over the same channel as the result, so no report can arrive after its job has ended.
    expose((fraction: number) => this.reportProgress?.(fraction), worker);
    this.connection = new WorkerConnection(worker, 'the projection');
    return this.connection;
  }
}
