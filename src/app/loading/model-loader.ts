import { markHandled } from '../../ifc/mark-handled';
import type { Outline } from '../../ifc/outline';
import type { PreparedBatch } from '../../ifc/prepared/batch';
import type { LoadReport } from '../../ifc/prepared/prepared-model';
import { checkSize } from '../../ifc/source/limits';
import { openPreparedModel } from '../../model/load-model';
import { LoadedModel } from '../../model/model';
import { SourceThread } from '../workers/source-thread';
import type { ModelRequest } from './model-requests';

/** A model with the file that it came from. */
export interface ModelSource {
  readonly request: ModelRequest;
  /** It is replaced by the browser's own copy once there is one, which outlasts a change to the file on disk. */
  file: Blob;
  readonly model: LoadedModel;
}

export interface LoadingModel extends ModelSource {
  readonly speed: 'meshing' | 'over a network' | 'from the cache';
  /** Hands over each batch as it is meshed or read from the cache, and resolves when the model is complete. */
  readonly stream: (take: (batch: PreparedBatch) => void) => Promise<void>;
  abandon(): void;
}

/** Starts models loading in workers. One pair of workers is kept warm, so that a file is met by a ready mesher. */
export class ModelLoader {
  /** Settles when what has loaded is in the cache, or could not be put there. */
  caching: Promise<unknown> = Promise.resolve();
  private spare: SourceThread | undefined;

  warmUp(): void {
    this.spare ??= warmThread();
  }

  /** @param first the model whose coordinates this one is to be shown in */
  async start(
    request: ModelRequest,
    first: LoadedModel | undefined,
    signal: AbortSignal,
    report: (fraction: number) => void,
  ): Promise<LoadingModel> {
    if (request.served && request.sha256) {
      const arrival = openPreparedModel(
        request.fileName,
        request.sha256,
        await request.served.load(signal, report),
        first,
      );
      return { ...arrival, request, file: new Blob(), speed: 'over a network', abandon: () => undefined };
    }
    const thread = this.spare?.isAlive ? this.spare : warmThread();
    this.spare = undefined;
    signal.addEventListener('abort', () => thread.stop(signal.reason as Error));
    const file = await request.read(signal);
    checkSize(file.size);
    thread.open(file);
    const { sha256, outline, isCached } = await thread.call((reader) => reader.describe(request.sha256));
    const next = () => thread.call<IteratorResult<PreparedBatch, LoadReport>>((reader) => reader.next());
    // The worker prepares the next batch while this thread handles the outline or the last batch.
    let coming = markHandled(next());
    const model = new LoadedModel(request.fileName, sha256, JSON.parse(outline) as Outline, first);

    const stream = async (take: (batch: PreparedBatch) => void) => {
      let arrived = await coming;
      while (!arrived.done) {
        coming = markHandled(next());
        take(arrived.value);
        arrived = await coming;
      }
      const loadReport = arrived.value;
      model.report = loadReport;
      // Without a cache entry the next opening is merely slower. Ending the worker gives its memory back.
      const cached = markHandled(thread.call((reader) => reader.cache(loadReport))).finally(() =>
        thread.stop(),
      );
      this.caching = Promise.allSettled([this.caching, cached]);
    };
    return {
      request,
      file,
      model,
      speed: isCached ? 'from the cache' : 'meshing',
      stream,
      abandon: () => thread.stop(),
    };
  }
}

function warmThread(): SourceThread {
  const thread = new SourceThread();
  void markHandled(thread.call((reader) => reader.startSpareMesher()));
  return thread;
}
