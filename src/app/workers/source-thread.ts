import { type Remote, wrap } from 'comlink';
import type { QueryIfc, QueryName } from '../../ifc/ifc-queries';
import type { SourceReader } from './source-worker';

/** A worker that has one file open. When it dies or is stopped, its pending calls fail instead of hanging. */
export class SourceThread {
  isAlive = true;
  private readonly worker = new Worker(new URL('./source-worker.ts', import.meta.url), { type: 'module' });
  private readonly reader = wrap<SourceReader>(this.worker);
  private readonly pending = new Set<(cause: Error) => void>();

  constructor() {
    this.worker.addEventListener('error', (event) => {
      event.preventDefault();
      this.stop(new Error(`the reader stopped unexpectedly (${event.message || 'it could not be loaded'})`));
    });
  }

  /** Calls are answered in order, so there is no need to wait for this one. */
  open(file: Blob): this {
    void this.reader.open(file);
    return this;
  }

  call<Result>(request: (reader: Remote<SourceReader>) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (!this.isAlive) return reject(new Error('the reader has stopped'));
      this.pending.add(reject);
      request(this.reader)
        .then(resolve, reject)
        .finally(() => this.pending.delete(reject));
    });
  }

  readonly ask = ((name: QueryName, ...details: unknown[]) =>
    this.call((reader) => reader.answer(name, details))) as QueryIfc;

  stop(cause = new Error('the file was closed')): void {
    this.isAlive = false;
    this.worker.terminate();
    for (const reject of this.pending) reject(cause);
  }
}
