import { expose, transfer } from 'comlink';
import webIfcWasm from 'web-ifc/web-ifc.wasm?url';
import { IfcQueries, type QueryName } from '../../ifc/ifc-queries';
import { InputError } from '../../ifc/input-error';
import { markHandled } from '../../ifc/mark-handled';
import { meshModel } from '../../ifc/meshing/mesh-model';
import type { Mesher, MesherName } from '../../ifc/meshing/mesher';
import { connectToMesher } from '../../ifc/meshing/threaded-mesher';
import { buffersOf, type PreparedBatch } from '../../ifc/prepared/batch';
import { PreparedFileWriter, readPreparedFile } from '../../ifc/prepared/prepared-file';
import type { LoadReport, PreparedModel } from '../../ifc/prepared/prepared-model';
import { fingerprint } from '../../ifc/source/fingerprint';
import { parseIfcSource } from '../../ifc/source/parse-ifc-source';
import { preparedFiles } from '../storage/stores';

/** A model whose batches are being handed to the page. */
interface ModelInProgress {
  readonly sha256: string;
  readonly prepared: PreparedModel;
  /** A model that came from the cache has no writer. */
  readonly writer?: PreparedFileWriter;
}

function startMesherWorker(name: MesherName): Mesher {
  const worker = new Worker(new URL('./mesher-worker.ts', import.meta.url), { type: 'module' });
  const crashed = new Promise<never>((_, reject) => {
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      reject(new Error(event.message));
    });
  });
  return connectToMesher({ endpoint: worker, crashed, stop: () => worker.terminate() }, name);
}

/** A cache that cannot be read counts as empty. */
async function readFromCache(sha256: string): Promise<PreparedModel | undefined> {
  try {
    const stored = await preparedFiles().get(sha256);
    if (!stored) return undefined;
    return await readPreparedFile(new Uint8Array(await stored.arrayBuffer()), sha256);
  } catch {
    return undefined;
  }
}

async function bytesOf(file: Blob): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new InputError(
      'it cannot be read. It may be a folder, or have been changed or moved since it was chosen',
    );
  }
}

/** Reads one file off the main thread. */
export class SourceReader {
  private file = new Blob();
  private bytes: Promise<Uint8Array<ArrayBuffer>> | undefined;
  private loading: ModelInProgress | undefined;
  private readonly queries = new IfcQueries(
    async () => parseIfcSource(await this.readBytes()),
    (name) => this.startMesher(name),
    new URL(webIfcWasm, location.href).href,
  );
  private spareMesher: Mesher | undefined;

  /** Gets the primary mesher ready before there is a file for it. */
  startSpareMesher(): void {
    this.spareMesher ??= startMesherWorker('web-ifc');
  }

  open(file: Blob): void {
    this.file = file;
  }

  /** Starts loading. The outline is JSON, which crosses to the main thread faster than its objects would. */
  async describe(knownSha256?: string): Promise<{ sha256: string; outline: string; isCached: boolean }> {
    const sha256 = knownSha256 ?? (await fingerprint(await this.readBytes()));
    const cached = await readFromCache(sha256);
    this.loading = cached
      ? { sha256, prepared: cached }
      : { sha256, prepared: await this.mesh(), writer: new PreparedFileWriter() };
    return { sha256, isCached: cached !== undefined, outline: JSON.stringify(this.loading.prepared.outline) };
  }

  /** Gives each batch in turn, and then the report. */
  async next(): Promise<IteratorResult<PreparedBatch, LoadReport>> {
    const { prepared, writer } = this.requireLoading();
    const next = await prepared.batches.next();
    if (next.done) return next;
    await writer?.add(next.value);
    return transfer(next, buffersOf(next.value));
  }

  async cache(report: LoadReport): Promise<void> {
    const { sha256, prepared, writer } = this.requireLoading();
    const parts = await writer?.finish(sha256, prepared.outline, report);
    if (parts) await preparedFiles().put(sha256, new Blob(parts));
  }

  async answer(name: QueryName, details: readonly unknown[]): Promise<unknown> {
    if (name === 'recut') this.startSpareMesher();
    const answer = await this.queries.answer(name, details);
    return answer instanceof Uint8Array ? transfer(answer, [answer.buffer]) : answer;
  }

  private requireLoading(): ModelInProgress {
    if (!this.loading) throw new Error('Loading starts with describe().');
    return this.loading;
  }

  /** A drag sends one query after another, so the next mesher starts up while this one works. */
  private startMesher(name: MesherName): Mesher {
    const spare = name === 'web-ifc' ? this.spareMesher : undefined;
    if (spare) this.spareMesher = undefined;
    this.startSpareMesher();
    return spare ?? startMesherWorker(name);
  }

  /** Most files need no repair, so the mesher reads the file while the parser is still checking it. */
  private mesh(): Promise<PreparedModel> {
    const mesher = this.spareMesher ?? startMesherWorker('web-ifc');
    const readOnce = async () => {
      const bytes = await this.readBytes();
      this.bytes = undefined;
      return parseIfcSource(bytes);
    };
    return meshModel(readOnce, {
      start: startMesherWorker,
      startedEarly: [mesher, markHandled(mesher.open(this.file))],
    });
  }

  private readBytes(): Promise<Uint8Array<ArrayBuffer>> {
    this.bytes ??= bytesOf(this.file);
    return this.bytes;
  }
}

expose(new SourceReader());
