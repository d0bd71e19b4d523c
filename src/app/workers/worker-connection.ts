import { type Remote, wrap } from 'comlink';

/** Calls the service that a worker exposes. When the worker dies or is stopped, pending calls fail instead of hanging. */
export class WorkerConnection<Service> {
  isAlive = true;
  /** A call that is made directly on this never settles if the worker ends, so wait only for those made with `call`. */
  readonly service: Remote<Service>;
  private readonly pendingRejections = new Set<(cause: Error) => void>();

  /** @param name the subject of its error messages, such as "the reader" */
  constructor(
    private readonly worker: Worker,
    private readonly name: string,
  ) {
    this.service = wrap<Service>(worker);
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      this.stopAfterFault(event.message || 'it could not be loaded');
    });
  }

  call<Result>(request: (service: Remote<Service>) => Promise<Result>): Promise<Result> {
    if (!this.isAlive) return Promise.reject(new Error(`${this.name} has stopped`));
    return new Promise((resolve, reject) => {
      this.pendingRejections.add(reject);
      request(this.service)
        .then(resolve, reject)
        .finally(() => this.pendingRejections.delete(reject));
    });
  }

  stop(cause = new Error('the file was closed')): void {
    this.isAlive = false;
    this.worker.terminate();
    for (const reject of this.pendingRejections) reject(cause);
  }

  stopAfterFault(fault: string): void {
    this.stop(new Error(`${this.name} stopped unexpectedly (${fault})`));
  }
}
