import { expose, transfer } from 'comlink';
import webIfcWasm from 'web-ifc/web-ifc.wasm?url';
import { IfcQueries, type QueryName } from '../../ifc/ifc-queries';
import { InputError } from '../../ifc/input-error';
import { meshModel } from '../../ifc/meshing/mesh-model';
import type { Mesher, MesherName } from '../../ifc/meshing/mesher';
import { mesherOn } from '../../ifc/meshing/threaded-mesher';
import { buffersOf, type PreparedBatch } from '../../ifc/prepared/batch';
import { PreparedFileWriter, readPreparedFile } from '../../ifc/prepared/prepared-file';
import type { LoadReport, PreparedModel } from '../../ifc/prepared/prepared-model';
import { quietly } from '../../ifc/quietly';
import { fingerprint } from '../../ifc/source/fingerprint';
import { parseIfcSource } from '../../ifc/source/parse-ifc-source';
import { preparedFiles } from '../storage/stores';

function startMesherWorker(name: MesherName): Mesher {
  const worker = new Worker(new URL('./mesher-worker.ts', import.meta.url), { type: 'module' });
  const death = new Promise<never>((_, reject) => {
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      reject(new Error(event.message));
    });
  });
  return mesherOn({ endpoint: worker, death, stop: () => worker.terminate() }, name);
}

/** One file, read off the main thread. */
export class SourceReader {
  private file = new Blob();
  private bytes: Promise<Uint8Array<ArrayBuffer>> | undefined;
  private loading: { sha256: string; prepared: PreparedModel; writer?: PreparedFileWriter } | undefined;
  private readonly answers = new IfcQueries(
    async () => parseIfcSource(await this.readBytes()),
    (name) => this.startMesher(name),
    new URL(webIfcWasm, location.href).href,
  );
  private spareMesher: Mesher | undefined;

  /** Gets the leading mesher ready before there is a file for it. */
  warmUp(): void {
    this.spareMesher ??= startMesherWorker('web-ifc');
  }

  open(file: Blob): void {
    this.file = file;
  }

  /** Starts loading. The outline is JSON, which crosses to the main thread faster than its objects would. */
  async describe(knownSha256?: string): Promise<{ sha256: string; outline: string; isCached: boolean }> {
    const sha256 = knownSha256 ?? (await fingerprint(await this.readBytes()));
    const stored = await preparedFiles()
      .get(sha256)
      .catch(() => undefined);
    const cached =
      stored &&
      (await stored
        .arrayBuffer()
        .then((buffer) => readPreparedFile(new Uint8Array(buffer), sha256))
        .catch(() => undefined));
    this.loading = cached
      ? { sha256, prepared: cached }
      : { sha256, prepared: await this.mesh(), writer: new PreparedFileWriter() };
    return { sha256, isCached: cached !== undefined, outline: JSON.stringify(this.loading.prepared.outline) };
  }

  /** Gives each batch in turn, and then the report. */
  async next(): Promise<IteratorResult<PreparedBatch, LoadReport>> {
    const next = await this.loading!.prepared.batches.next();
    if (next.done) return next;
    await this.loading!.writer?.add(next.value);
    return transfer(next, buffersOf(next.value));
  }

  async cache(report: LoadReport): Promise<void> {
    const { sha256, prepared, writer } = this.loading!;
    const parts = await writer?.finish(sha256, prepared.outline, report);
    if (parts) await preparedFiles().put(sha256, new Blob(parts));
  }

  async answer(name: QueryName, details: readonly unknown[]): Promise<unknown> {
    if (name === 'recut') this.warmUp();
    const answer = await this.answers.answer(name, details);
    return answer instanceof Uint8Array ? transfer(answer, [answer.buffer]) : answer;
  }

  /** A drag asks again and again, so the next mesher starts up while this one works. */
  private startMesher(name: MesherName): Mesher {
    const ready = name === 'web-ifc' ? this.spareMesher : undefined;
    if (ready) this.spareMesher = undefined;
    this.warmUp();
    return ready ?? startMesherWorker(name);
  }

  /** Most files need no mending, so the mesher reads the file while the intake is still finding that out. */
  private mesh(): Promise<PreparedModel> {
    const mesher = this.spareMesher ?? startMesherWorker('web-ifc');
    const readOnce = async () => {
      const bytes = await this.readBytes();
      this.bytes = undefined;
      return parseIfcSource(bytes);
    };
    return meshModel(readOnce, {
      start: startMesherWorker,
      headStart: [mesher, quietly(mesher.open(this.file))],
    });
  }

  private readBytes(): Promise<Uint8Array<ArrayBuffer>> {
    return (this.bytes ??= this.file.arrayBuffer().then(
      (buffer) => new Uint8Array(buffer),
      () =>
        Promise.reject(
          new InputError(
            'it cannot be read. It may be a folder, or have been changed or moved since it was chosen',
          ),
        ),
    ));
  }
}

expose(new SourceReader());
