import type { Projector } from '../../features/drawings';
import { packJob, type Parcel, unpackProjection } from '../../geometry/hidden-lines/parcels';
import type { Projection } from '../../geometry/hidden-lines/project';

/** Projects in a worker that stays, so that later jobs find its code compiled. Cancelling a job simply ends it. */
export class ProjectionThread {
  private worker: Worker | undefined;

  /** Starts it ahead of the first job. */
  readonly prepare = (): void => void this.start();

  readonly project: Projector = (job, report, signal) => {
    const worker = this.start();
    const listening = new AbortController();
    const options = { signal: listening.signal };
    return new Promise<Projection>((resolve, reject) => {
      const fail = (cause: Error) => (this.stop(), reject(cause));
      const hear = ({ data }: MessageEvent<Parcel | number>) =>
        typeof data === 'number' ? report(data) : resolve(unpackProjection(data));
      const die = ({ message }: ErrorEvent) =>
        fail(new Error(`the projection stopped unexpectedly (${message || 'it could not be loaded'})`));
      worker.addEventListener('message', hear, options);
      worker.addEventListener('error', die, options);
      signal.addEventListener('abort', () => fail(signal.reason as Error), options);
      const parcel = packJob(job);
      worker.postMessage(parcel, [parcel.numbers.buffer, parcel.meshes]);
    }).finally(() => listening.abort());
  };

  private start(): Worker {
    if (this.worker) return this.worker;
    this.worker = new Worker(new URL('./projection-worker.ts', import.meta.url), { type: 'module' });
    this.worker.addEventListener('error', (event) => (event.preventDefault(), this.stop()));
    return this.worker;
  }

  stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }
}
