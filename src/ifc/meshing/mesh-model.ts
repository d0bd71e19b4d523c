import { simplifierReady } from '../../geometry/mesh/levels-of-detail';
import { type Outline, readOutline } from '../outline';
import type { PreparedBatch } from '../prepared/batch';
import { BatchPacker } from '../prepared/batch-packer';
import type { LoadReport, PreparedModel } from '../prepared/prepared-model';
import type { IfcSource } from '../source/parse-ifc-source';
import type { StepFile } from '../step/step-file';
import type { MesherName } from './mesher';
import { mesherInput } from './mesher-input';
import { placementReader } from './placement-reader';
import { launch, type Started, type Supervision, Supervisor } from './supervisor';

/**
 * web-ifc leads, since it was the faster on most files and keeps repeated shapes shared. ifc-lite takes what
 * is placed on a grid, which web-ifc puts at the origin, and whatever web-ifc drops, crashes on or stalls on.
 *
 * @param read called again if a mesher has to be started later
 */
export async function meshModel(
  read: () => Promise<IfcSource>,
  supervision: Supervision,
): Promise<PreparedModel> {
  const source = await read();
  const input = mesherInput(source, 'web-ifc');
  const { headStart } = supervision;
  const suits = source.isAsGiven && input.bytes === source.step.bytes;
  if (!suits) headStart?.[0].close();
  const started = (suits && headStart) || launch(supervision, 'web-ifc', input.bytes);
  try {
    const outline = readOutline(source);
    const projectedView = {
      drawn: drawnProducts(source.step, outline),
      warnings: input.warnings,
      size: input.bytes.length,
    };
    return { outline, batches: batchesOf(projectedView, started, read, supervision) };
  } catch (error) {
    started[0].close();
    throw error;
  }
}

function drawnProducts(step: StepFile, { products }: Outline) {
  const placementOf = placementReader(step);
  return products
    .filter(({ hasShape }) => hasShape)
    .map(({ expressId, className, hasBody }) => ({
      expressId,
      className,
      hasBody,
      ...placementOf(expressId),
    }));
}

/** This holds on to nothing of the file, whose memory is needed for the meshes. */
async function* batchesOf(
  { drawn, warnings, size }: { drawn: ReturnType<typeof drawnProducts>; warnings: string[]; size: number },
  lead: Started,
  read: () => Promise<IfcSource>,
  supervision: Supervision,
): AsyncGenerator<PreparedBatch, LoadReport> {
  const packer = new BatchPacker(new Map(drawn.map((product) => [product.expressId, product])));
  const meshedBy: Record<MesherName, number> = { 'web-ifc': 0, 'ifc-lite': 0 };
  let failures = 0;

  async function* run(
    name: MesherName,
    wanted: typeof drawn,
    started?: Started,
  ): AsyncGenerator<PreparedBatch> {
    const start = async () => launch(supervision, name, mesherInput(await read(), name).bytes);
    const supervisor = new Supervisor(started ?? (await start()), start, {
      size,
      patience: supervision.patience,
    });
    const before = packer.meshed.size;
    try {
      await simplifierReady;
      const ids = wanted.map(({ expressId }) => expressId);
      for await (const delivery of supervisor.mesh(ids, name === 'ifc-lite')) yield packer.pack(delivery);
    } finally {
      supervisor.close();
    }
    failures += supervisor.failures;
    meshedBy[name] = packer.meshed.size - before;
  }

  yield* run(
    'web-ifc',
    drawn.filter(({ kind }) => kind === 'plain'),
    lead,
  );
  const missing = () => drawn.filter(({ expressId, hasBody }) => hasBody && !packer.meshed.has(expressId));
  const rest = missing().filter(({ kind }) => kind !== 'cyclic');
  if (rest.length > 0) yield* run('ifc-lite', rest);

  const leftOver = missing().map(({ expressId, kind }) => {
    return {
      expressId,
      cause: kind === 'cyclic' ? 'its placement is relative to itself' : 'neither mesher could make its body',
    };
  });
  return { meshedBy, failures, leftOver, warnings };
}
