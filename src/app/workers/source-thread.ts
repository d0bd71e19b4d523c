import type { QueryIfc, QueryName } from '../../ifc/ifc-queries';
import type { SourceReader } from './source-worker';
import { WorkerConnection } from './worker-connection';

/** A worker that has one file open. */
export class SourceThread extends WorkerConnection<SourceReader> {
  constructor() {
    super(new Worker(new URL('./source-worker.ts', import.meta.url), { type: 'module' }), 'the reader');
  }

  /** Calls are answered in order, so there is no need to wait for this one. */
  open(file: Blob): this {
    void this.service.open(file);
    return this;
  }

  readonly query = ((name: QueryName, ...details: unknown[]) =>
    this.call((reader) => reader.answer(name, details))) as QueryIfc;
}
