import { factsOf, type KeyedFacts, type ModelFacts } from '../../features/projects';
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
  readonly facts: KeyedFacts;
  /** Whether it is a glTF file. */
  readonly isContext: boolean;
}

export interface LoadingModel extends ModelSource {
  readonly speed: 'meshing' | 'over a network' | 'from the cache';
  /** Hands over each batch as it is meshed or read from the cache, and resolves when the model is complete. */
  readonly stream: (take: (batch: PreparedBatch) => void) => Promise<void>;
}

/** A file that has been read as far as its outline. Its project decides its key and its coordinates. */
export interface OutlinedModel extends Pick<ModelSource, 'request' | 'file' | 'isContext'> {
  readonly facts: ModelFacts;
  /** @param first the model whose coordinates this one is to be shown in */
  load(key: string, first: LoadedModel | undefined): LoadingModel;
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

  async start(
    request: ModelRequest,
    signal: AbortSignal,
    report: (fraction: number) => void,
  ): Promise<OutlinedModel> {
    const { served, sha256 } = request;
    if (!served || !sha256) return this.startInWorker(request, signal);
    const prepared = await served.load(signal, report);
    const source = sourceOf(request, new Blob(), sha256, prepared.outline);
    const load: OutlinedModel['load'] = (key, first) => ({
      ...source,
      ...openPreparedModel(request.fileName, sha256, prepared, first, key),
      facts: { ...source.facts, key },
      speed: 'over a network',
    });
    return { ...source, load, abandon: () => undefined };
  }

  private async startInWorker(request: ModelRequest, signal: AbortSignal): Promise<OutlinedModel> {
    const thread = this.spare?.isAlive ? this.spare : warmThread();
    this.spare = undefined;
    signal.addEventListener('abort', () => thread.stop(signal.reason as Error));
    const file = await request.read(signal);
    checkSize(file.size);
    thread.open(file);
    const { sha256, isCached, ...described } = await thread.call((reader) => reader.describe(request.sha256));
    const next = () => thread.call<IteratorResult<PreparedBatch, LoadReport>>((reader) => reader.next());
    // The worker prepares the next batch while this thread handles the outline or the last batch.
    let coming = markHandled(next());
    const outline = JSON.parse(described.outline) as Outline;
    const source = sourceOf(request, file, sha256, outline);

    const stream = async (model: LoadedModel, take: (batch: PreparedBatch) => void) => {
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
    const load: OutlinedModel['load'] = (key, first) => {
      const model = new LoadedModel(request.fileName, sha256, outline, first, key);
      const speed = isCached ? 'from the cache' : 'meshing';
      return {
        ...source,
        facts: { ...source.facts, key },
        model,
        speed,
        stream: (take) => stream(model, take),
      };
    };
    return { ...source, load, abandon: () => thread.stop() };
  }
}

function sourceOf(request: ModelRequest, file: Blob, sha256: string, outline: Outline) {
  const facts = factsOf({ sha256, fileName: request.fileName, location: request.location }, outline);
  return { request, file, facts, isContext: outline.format === 'glTF' };
}

function warmThread(): SourceThread {
  const thread = new SourceThread();
  void markHandled(thread.call((reader) => reader.startSpareMesher()));
  return thread;
}
