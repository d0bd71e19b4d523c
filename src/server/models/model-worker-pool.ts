import type { QueryName } from '../../ifc/ifc-queries';
import { MINUTE } from '../durations';
import { HttpError } from '../http-error';
import { describeDiskError, listFolder } from '../storage/disk';
import type { ModelStore } from './model-store';
import { ModelWorker } from './model-worker';

const MAX_OPEN_MODELS = 3;
const MAX_PENDING_QUERIES = 200;
const IDLE_TIMEOUT = 5 * MINUTE;
const QUERY_TIMEOUT = 5 * MINUTE;
/** A preparation that failed is reported for this many milliseconds, and may then be tried again. */
const RETRY_DELAY = 20_000;

interface Preparation {
  fraction: number;
  failure?: Error;
}

interface OpenModelWorker {
  readonly worker: ModelWorker;
  idleTimer?: NodeJS.Timeout;
}

/** Prepares models one at a time, and keeps open the few that are being queried. */
export class ModelWorkerPool {
  private readonly preparations = new Map<string, Preparation>();
  private preparationQueue = Promise.resolve();
  /** The most recently used model comes last. */
  private readonly openModels = new Map<string, OpenModelWorker>();

  constructor(private readonly models: ModelStore) {}

  /** Starts to prepare a model if need be, and says how far that has got. At 1 the model is ready. */
  async prepare(sha256: string): Promise<number> {
    const preparedFiles = await listFolder(this.models.preparedFolderOf(sha256));
    if (preparedFiles.length > 0) return 1;
    const preparation = this.preparations.get(sha256) ?? this.enqueuePreparation(sha256);
    if (preparation.failure) throw preparation.failure;
    return preparation.fraction;
  }

  async query(sha256: string, name: QueryName, encodedArguments: string): Promise<string | Uint8Array> {
    const openModel = this.open(sha256);
    const { worker } = openModel;
    const timeout = setTimeout(() => worker.stop(), QUERY_TIMEOUT);
    try {
      return await worker.call<string | Uint8Array>((service) => service.query(name, encodedArguments));
    } finally {
      clearTimeout(timeout);
      clearTimeout(openModel.idleTimer);
      openModel.idleTimer = setTimeout(() => {
        if (worker.pendingCalls === 0) worker.stop();
      }, IDLE_TIMEOUT);
    }
  }

  /** Gives a model's worker, and marks it as the most recently used. */
  private open(sha256: string): OpenModelWorker {
    let openModel = this.openModels.get(sha256);
    if (!openModel?.worker.isAlive) openModel = { worker: new ModelWorker(this.models.sourcePathOf(sha256)) };
    if (openModel.worker.pendingCalls >= MAX_PENDING_QUERIES) {
      throw new HttpError(503, 'the server is busy with this model');
    }
    this.openModels.delete(sha256);
    this.closeAllButLatest(MAX_OPEN_MODELS - 1);
    this.openModels.set(sha256, openModel);
    return openModel;
  }

  /** A model that is answering a query stays open. */
  private closeAllButLatest(count: number): void {
    for (const [sha256, { worker }] of [...this.openModels].slice(0, -count)) {
      if (worker.pendingCalls > 0) continue;
      worker.stop();
      this.openModels.delete(sha256);
    }
  }

  private enqueuePreparation(sha256: string): Preparation {
    const preparation: Preparation = { fraction: 0 };
    this.preparations.set(sha256, preparation);
    this.preparationQueue = this.preparationQueue.then(() => this.runPreparation(sha256, preparation));
    return preparation;
  }

  private async runPreparation(sha256: string, preparation: Preparation): Promise<void> {
    const worker = new ModelWorker(this.models.sourcePathOf(sha256));
    worker.onProgress((fraction) => {
      preparation.fraction = fraction;
    });
    try {
      const code = await worker.call((service) => service.prepare(this.models.preparedFolderOf(sha256)));
      if (code)
        throw new HttpError(507, describeDiskError({ code }) ?? `the server could not prepare it (${code})`);
    } catch (error) {
      preparation.failure = error as Error;
    }
    worker.stop();
    setTimeout(() => this.preparations.delete(sha256), RETRY_DELAY);
  }
}
