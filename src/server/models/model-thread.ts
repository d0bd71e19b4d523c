import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { parse, stringify } from 'devalue';
import { readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { workerData } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import type { Body } from '../../ifc/body';
import { joinBytes } from '../../ifc/bytes';
import { IfcQueries, type QueryName } from '../../ifc/ifc-queries';
import { InputError } from '../../ifc/input-error';
import { meshModel } from '../../ifc/meshing/mesh-model';
import { BatchReader } from '../../ifc/prepared/batch';
import { canEncode, encodeBatch } from '../../ifc/prepared/batch-codec';
import { type ChunkedModel, splitIntoChunks } from '../../ifc/prepared/chunks';
import { parseIfcSource } from '../../ifc/source/parse-ifc-source';
import { errorCodeOf, makeFolder, temporaryPathBeside, writeDurably } from '../storage/disk';
import { startMesherThread } from './meshers';
import { requireParentPort } from './parent-port';

/** Meshing takes up this much of the progress, and writing the rest. */
const MESHING_SHARE = 0.9;

const port = requireParentPort();
const sourcePath = workerData as string;
const readSource = async () => parseIfcSource(await readFile(sourcePath));
const queries = new IfcQueries(readSource, startMesherThread);

async function meshAllBodies(onProgress: (fraction: number) => void) {
  const { outline, batches } = await meshModel(readSource, { start: startMesherThread });
  const reader = new BatchReader();
  const bodies: Body[] = [];
  const expectedCount = outline.products.filter(({ hasBody }) => hasBody).length;
  let next = await batches.next();
  while (!next.done) {
    if (!canEncode(next.value)) {
      throw new InputError('it has a shape over 32 km long, which cannot be sent to guests');
    }
    for (const body of reader.bodiesIn(next.value)) bodies.push(body);
    onProgress(Math.min(MESHING_SHARE, (MESHING_SHARE * bodies.length) / expectedCount));
    next = await batches.next();
  }
  return { outline, bodies, report: next.value };
}

/** Writes the numbered chunks of geometry that guests fetch, and the `model` file that describes them. */
async function writePreparedModel(folder: string, onProgress: (fraction: number) => void): Promise<void> {
  const writeGzipped = (name: string, content: string | Uint8Array) =>
    writeDurably(join(folder, `${name}.gz`), gzipSync(content, { level: 3 }));
  const { outline, bodies, report } = await meshAllBodies(onProgress);
  const chunks = splitIntoChunks(bodies);
  let chunkNumber = 0;
  for (const batch of chunks.batches) {
    await writeGzipped(String(chunkNumber), joinBytes(await encodeBatch(batch)));
    chunkNumber++;
  }
  const model: ChunkedModel = { outline, report, boxes: chunks.boxes };
  await writeGzipped('model', JSON.stringify(model));
}

/** Does the heavy work on one model, off the server's main thread. */
const service = {
  /** Returns a system error's code instead of throwing, since the code would not cross to the main thread. */
  async prepare(folder: string): Promise<string | undefined> {
    const temporaryFolder = temporaryPathBeside(folder);
    try {
      await makeFolder(temporaryFolder);
      await writePreparedModel(temporaryFolder, (fraction) => port.postMessage({ fraction }));
      await rename(temporaryFolder, folder);
      return undefined;
    } catch (error) {
      const code = errorCodeOf(error);
      if (code === '') throw error;
      const isPreparedByAnotherServer = code === 'ENOTEMPTY' || code === 'EEXIST';
      return isPreparedByAnotherServer ? undefined : code;
    } finally {
      await rm(temporaryFolder, { recursive: true, force: true });
    }
  },

  /** The arguments, and any result that is not bytes, are encoded with devalue. */
  async query(name: QueryName, encodedArguments: string): Promise<string | Uint8Array> {
    const result = await queries.answer(name, parse(encodedArguments) as unknown[]);
    return result instanceof Uint8Array ? result : stringify(result);
  },
};

export type ModelService = typeof service;

expose(service, nodeEndpoint(port));
