import { parse, stringify } from 'devalue';
import { boxCentre, distanceToBox, unionOfBoxes } from '../../../geometry/math/box';
import type { Vec3 } from '../../../geometry/math/vector';
import type { QueryIfc, QueryName } from '../../../ifc/ifc-queries';
import { markHandled } from '../../../ifc/mark-handled';
import { BlockReader } from '../../../ifc/prepared/batch-codec';
import { type ChunkedModel, ChunkJoiner } from '../../../ifc/prepared/chunks';
import type { PreparedModel } from '../../../ifc/prepared/prepared-model';
import { gunzip } from './gzip';
import { sleep } from './retries';
import type { ServerApi } from './server-api';

/** This many chunks are fetched ahead of the one that is being read. */
const PREFETCHED_CHUNKS = 3;
/** In milliseconds. */
const PROGRESS_POLL_INTERVAL = 250;

/** A model that a walkthrough's server has prepared, and answers queries about. The page never parses its file. */
export class ServedModel {
  private readonly path: string;

  /** @param focus gives where the person is, or will be, in the model's own coordinates */
  constructor(
    private readonly api: ServerApi,
    sha256: string,
    private readonly focus: () => Vec3 | undefined,
  ) {
    this.path = `models/${sha256}`;
  }

  readonly query = (async (name: QueryName, ...args: unknown[]) => {
    const result = await this.api.bytes(`${this.path}/${name}`, { method: 'POST', body: stringify(args) });
    return name === 'exportModel' ? result : (parse(new TextDecoder().decode(result)) as unknown);
  }) as QueryIfc;

  async source(signal?: AbortSignal): Promise<Blob> {
    return new Blob([await this.api.bytes(`${this.path}/source`, { signal })]);
  }

  /** @param onProgress is called while the server is still preparing the model */
  async load(signal: AbortSignal, onProgress: (fraction: number) => void): Promise<PreparedModel> {
    await this.waitUntilPrepared(signal, onProgress);
    const fetchPrepared = async (name: number | 'model') =>
      gunzip(await this.api.bytes(`${this.path}/prepared/${name}.gz`, { signal }));
    const fetchChunk = (number: number) => markHandled(fetchPrepared(number));
    // Chunk 0 has no box, and is always read first. The others follow with the nearest first.
    const downloads = [fetchChunk(0)];
    const index = new TextDecoder().decode(await fetchPrepared('model'));
    const { outline, boxes, report } = JSON.parse(index) as ChunkedModel;
    const unfetched = boxes.map((box, i) => ({ box, number: i + 1 }));
    const modelCentre = boxCentre(unionOfBoxes(boxes));

    const prefetchNearestChunks = () => {
      const focus = this.focus() ?? modelCentre;
      unfetched.sort((a, b) => distanceToBox(a.box, focus) - distanceToBox(b.box, focus));
      const nearest = unfetched.splice(0, PREFETCHED_CHUNKS - downloads.length);
      for (const { number } of nearest) downloads.push(fetchChunk(number));
    };

    async function* batches(): PreparedModel['batches'] {
      const joiner = new ChunkJoiner();
      let download = downloads.shift();
      while (download) {
        prefetchNearestChunks();
        const batch = await new BlockReader(await download).nextBatch();
        yield joiner.next(batch);
        download = downloads.shift();
      }
      return report;
    }

    return { outline, batches: batches() };
  }

  private async waitUntilPrepared(
    signal: AbortSignal,
    onProgress: (fraction: number) => void,
  ): Promise<void> {
    const fetchProgress = () => this.api.json<number>(`${this.path}/progress`, { signal });
    let fraction = await fetchProgress();
    while (fraction < 1) {
      onProgress(fraction);
      await sleep(PROGRESS_POLL_INTERVAL);
      fraction = await fetchProgress();
    }
  }
}
