import { simplifierReady } from '../../geometry/prepare-shape';
import type { IfcSource } from '../intake';
import { readOutline, type Outline } from '../outline';
import { BatchPacker } from '../prepared/batch-packer';
import type { LoadReport, PreparedModel } from '../prepared/prepared-model';
import type { PreparedBatch } from '../prepared/batch';
import type { MesherName } from './mesher';
import { mesherInput, placementKinds, type MesherInput } from './mesher-input';
import { Supervisor, type Supervision } from './supervisor';

/**
 * web-ifc leads, since it was the faster on most files and keeps repeated shapes shared. ifc-lite takes what
 * is placed on a grid, which web-ifc puts at the origin, and whatever web-ifc drops, crashes on or stalls on.
 */
export function meshModel(source: IfcSource, supervision: Supervision): PreparedModel {
  const input = mesherInput(source, 'web-ifc');
  const { headStart } = supervision;
  const suits = headStart?.bytes === input.bytes;
  if (!suits) headStart?.started[0].close();
  const lead = new Supervisor('web-ifc', input.bytes, supervision, suits ? headStart.started : undefined);
  try {
    const outline = readOutline(source);
    return { outline, batches: batchesOf(source, input, outline, lead, supervision) };
  } catch (error) {
    lead.close();
    throw error;
  }
}

async function* batchesOf(
  source: IfcSource,
  input: MesherInput,
  { products }: Outline,
  lead: Supervisor,
  supervision: Supervision,
): AsyncGenerator<PreparedBatch, LoadReport> {
  const packer = new BatchPacker(new Map(products.map(({ expressId, className }) => [expressId, className])));
  const kindOf = placementKinds(source.step);
  const drawn = products
    .filter(({ hasShape }) => hasShape)
    .map((product) => ({ ...product, kind: kindOf(product.expressId) }));
  const meshedBy: Record<MesherName, number> = { 'web-ifc': 0, 'ifc-lite': 0 };
  let failures = 0;

  async function* run(
    name: MesherName,
    supervisor: Supervisor,
    wanted: typeof drawn,
  ): AsyncGenerator<PreparedBatch> {
    const before = packer.meshed.size;
    try {
      await simplifierReady;
      for await (const delivery of supervisor.mesh(
        wanted.map(({ expressId }) => expressId),
        name === 'ifc-lite',
      )) {
        yield packer.pack(delivery);
      }
    } finally {
      supervisor.close();
    }
    failures += supervisor.failures;
    meshedBy[name] = packer.meshed.size - before;
  }

  yield* run(
    'web-ifc',
    lead,
    drawn.filter(({ kind }) => kind === 'plain'),
  );
  const missing = () => drawn.filter(({ expressId, hasBody }) => hasBody && !packer.meshed.has(expressId));
  const rest = missing().filter(({ kind }) => kind !== 'cyclic');
  if (rest.length > 0)
    yield* run(
      'ifc-lite',
      new Supervisor('ifc-lite', mesherInput(source, 'ifc-lite').bytes, supervision),
      rest,
    );

  const leftOver = missing().map(({ expressId, kind }) => {
    return {
      expressId,
      cause: kind === 'cyclic' ? 'its placement is relative to itself' : 'neither mesher could make its body',
    };
  });
  return { meshedBy, failures, leftOver, warnings: input.warnings };
}
