import { parse, stringify } from 'devalue';
import { boxCentre, distanceToBox, unionOf } from '../../../geometry/math/box';
import type { Vec3 } from '../../../geometry/math/vector';
import type { QueryIfc, QueryName } from '../../../ifc/ifc-queries';
import { BlockReader } from '../../../ifc/prepared/batch-codec';
import { type ChunkedModel, ChunkJoiner } from '../../../ifc/prepared/chunks';
import type { PreparedModel } from '../../../ifc/prepared/prepared-model';
import { quietly } from '../../../ifc/quietly';
import { pause, type ServerApi } from './server-api';

const AT_ONCE = 3;
const ASK_AGAIN_AFTER = 250;

/** A model that a walkthrough's server has prepared, and answers for. The page never reads its file. */
export class ServedModel {
  private readonly path: string;

  /** @param focus where the person is, or will be, in the model's own coordinates */
  constructor(
    private readonly api: ServerApi,
    sha256: string,
    private readonly focus: () => Vec3 | undefined,
  ) {
    this.path = `models/${sha256}`;
  }

  readonly ask = (async (name: QueryName, ...details: unknown[]) => {
    const answer = await this.api.bytes(`${this.path}/${name}`, { method: 'POST', body: stringify(details) });
    return name === 'exportModel' ? answer : (parse(new TextDecoder().decode(answer)) as unknown);
  }) as QueryIfc;

  async source(signal?: AbortSignal): Promise<Blob> {
    return new Blob([await this.api.bytes(`${this.path}/source`, { signal })]);
  }

  /** @param report hears how far the server is, while it is still preparing */
  async load(signal: AbortSignal, report: (fraction: number) => void): Promise<PreparedModel> {
    for (
      let done;
      (done = await this.api.json<number>(`${this.path}/progress`, { signal })) < 1;
      await pause(ASK_AGAIN_AFTER)
    )
      report(done);
    const fetchChunk = (number: number) =>
      quietly(this.api.bytes(`${this.path}/prepared/${number}`, { signal }));
    const coming = [fetchChunk(0)];
    const {
      outline,
      boxes,
      report: loadReport,
    } = await this.api.json<ChunkedModel>(`${this.path}/prepared/model`, { signal });
    const left = boxes.map((box, index) => ({ box, number: index + 1 }));
    const middle = boxCentre(unionOf(boxes));
    const fetchNearest = () => {
      const focus = this.focus() ?? middle;
      left.sort((a, b) => distanceToBox(a.box, focus) - distanceToBox(b.box, focus));
      for (const { number } of left.splice(0, AT_ONCE - coming.length)) coming.push(fetchChunk(number));
    };
    async function* batches(): PreparedModel['batches'] {
      const joiner = new ChunkJoiner();
      for (let next = coming.shift(); next; next = coming.shift()) {
        fetchNearest();
        yield joiner.next(await new BlockReader(await next).nextBatch());
      }
      return loadReport;
    }
    return { outline, batches: batches() };
  }
}
