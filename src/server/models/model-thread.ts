import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { parse, stringify } from 'devalue';
import { readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import type { Body } from '../../ifc/body';
import { joinBytes } from '../../ifc/bytes';
import { IfcQueries, type QueryName } from '../../ifc/ifc-queries';
import { InputError } from '../../ifc/input-error';
import { meshModel } from '../../ifc/meshing/mesh-model';
import { BatchReader } from '../../ifc/prepared/batch';
import { canEncode, encodeBatch } from '../../ifc/prepared/batch-codec';
import { type ChunkedModel, chunksOf } from '../../ifc/prepared/chunks';
import { parseIfcSource } from '../../ifc/source/parse-ifc-source';
import { codeOf, makeFolder, scratchBeside, writeDurably } from '../storage/disk';
import { startMesherThread } from './meshers';

const read = async () => parseIfcSource(await readFile(workerData as string));
const answers = new IfcQueries(read, startMesherThread);

async function writeChunks(folder: string, report: (fraction: number) => void): Promise<void> {
  const { outline, batches } = await meshModel(read, { start: startMesherThread });
  const reader = new BatchReader();
  const bodies = [] as Body[];
  const expected = outline.products.filter(({ hasBody }) => hasBody).length;
  let next = await batches.next();
  for (; !next.done; next = await batches.next()) {
    if (!canEncode(next.value))
      throw new InputError('it has a shape over 32 km long, which cannot be sent to guests');
    for (const body of reader.bodiesIn(next.value)) bodies.push(body);
    report(Math.min(0.9, (0.9 * bodies.length) / expected));
  }
  const write = (name: string | number, content: string | Uint8Array) =>
    writeDurably(join(folder, `${name}.gz`), gzipSync(content, { level: 3 }));
  const chunks = chunksOf(bodies);
  let number = 0;
  for (const batch of chunks.batches) await write(number++, joinBytes(await encodeBatch(batch)));
  await write(
    'model',
    JSON.stringify({ outline, report: next.value, boxes: chunks.boxes } satisfies ChunkedModel),
  );
}

/** What is done with one model, off the server's main thread. */
const service = {
  async prepare(folder: string): Promise<string | undefined> {
    const scratch = scratchBeside(folder);
    try {
      await makeFolder(scratch);
      await writeChunks(scratch, (fraction) => parentPort!.postMessage({ fraction }));
      await rename(scratch, folder);
    } catch (error) {
      // Another server may have been the quicker. An error's code would not cross to the main thread.
      if (codeOf(error) === '') throw error;
      return ['ENOTEMPTY', 'EEXIST'].includes(codeOf(error)) ? undefined : codeOf(error);
    } finally {
      await rm(scratch, { recursive: true, force: true });
    }
  },

  async answer(name: QueryName, details: string): Promise<string | Uint8Array> {
    const answer = await answers.answer(name, parse(details) as unknown[]);
    return answer instanceof Uint8Array ? answer : stringify(answer);
  },
};

export type ModelService = typeof service;
expose(service, nodeEndpoint(parentPort!));
