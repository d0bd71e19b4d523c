import { simplifierReady } from '../../geometry/mesh/levels-of-detail';
import { type Outline, readOutline } from '../outline';
import type { PreparedBatch } from '../prepared/batch';
import { BatchPacker } from '../prepared/batch-packer';
import type { LoadReport, PreparedModel } from '../prepared/prepared-model';
import type { Product } from '../product';
import type { IfcSource } from '../source/ifc-source';
import type { StepFile } from '../step/step-file';
import type { MesherName } from './mesher';
import { mesherInput } from './mesher-input';
import { PlacementResolver, type ResolvedPlacement } from './placement-resolver';
import {
  closeMesher,
  launchMesher,
  MesherSupervisor,
  type MeshingOptions,
  type StartedMesher,
} from './supervisor';

type ProductToMesh = Pick<Product, 'expressId' | 'className' | 'hasBody'> & ResolvedPlacement;

/** All that meshing needs to know of the file. It holds none of the file's bytes, whose memory the meshes need. */
interface MeshingPlan {
  readonly products: readonly ProductToMesh[];
  readonly warnings: string[];
  /** In bytes. */
  readonly fileSize: number;
}

/**
 * web-ifc goes first, since it is the faster on most files and keeps repeated shapes shared. ifc-lite takes what
 * is placed on a grid, which web-ifc puts at the origin, and whatever web-ifc drops, crashes on or stalls on.
 *
 * @param readSource is called again if a mesher has to be started later
 */
export async function meshModel(
  readSource: () => Promise<IfcSource>,
  options: MeshingOptions,
): Promise<PreparedModel> {
  const source = await readSource();
  const input = mesherInput(source, 'web-ifc');
  const isFileUnchanged = source.isAsGiven && input.bytes === source.step.bytes;
  const webIfc = startFirstMesher(options, input.bytes, isFileUnchanged);
  try {
    const outline = readOutline(source);
    const plan = {
      products: productsToMesh(source.step, outline),
      warnings: input.warnings,
      fileSize: input.bytes.length,
    };
    return { outline, batches: meshInBatches(plan, webIfc, readSource, options) };
  } catch (error) {
    closeMesher(webIfc);
    throw error;
  }
}

/** A mesher that was started early is of use only if the file needed no unpacking or rewriting. */
function startFirstMesher(
  options: MeshingOptions,
  bytes: Uint8Array,
  isFileUnchanged: boolean,
): StartedMesher {
  const early = options.startedEarly;
  if (early && isFileUnchanged) return early;
  if (early) closeMesher(early);
  return launchMesher(options, 'web-ifc', bytes);
}

function productsToMesh(step: StepFile, { products }: Outline): ProductToMesh[] {
  const resolver = new PlacementResolver(step);
  return products
    .filter(({ hasShape }) => hasShape)
    .map(({ expressId, className, hasBody }) => ({
      expressId,
      className,
      hasBody,
      ...resolver.placementOf(expressId),
    }));
}

/** This stands apart from `meshModel` so that no closure keeps the source alive. */
async function* meshInBatches(
  { products, warnings, fileSize }: MeshingPlan,
  webIfc: StartedMesher,
  readSource: () => Promise<IfcSource>,
  options: MeshingOptions,
): AsyncGenerator<PreparedBatch, LoadReport> {
  const packer = new BatchPacker(new Map(products.map((product) => [product.expressId, product])));
  const meshedBy: Record<MesherName, number> = { 'web-ifc': 0, 'ifc-lite': 0 };
  let failures = 0;

  async function* meshWith(
    name: MesherName,
    wanted: readonly ProductToMesh[],
    started?: StartedMesher,
  ): AsyncGenerator<PreparedBatch> {
    const launch = async () => launchMesher(options, name, mesherInput(await readSource(), name).bytes);
    const limits = { fileSize, timeout: options.timeout };
    const supervisor = new MesherSupervisor(started ?? (await launch()), launch, limits);
    const meshedBefore = packer.meshed.size;
    try {
      await simplifierReady;
      const ids = wanted.map(({ expressId }) => expressId);
      const isLastResort = name === 'ifc-lite';
      for await (const slice of supervisor.mesh(ids, isLastResort)) yield packer.pack(slice);
    } finally {
      supervisor.close();
    }
    failures += supervisor.failures;
    meshedBy[name] = packer.meshed.size - meshedBefore;
  }

  const missing = () => products.filter(({ expressId, hasBody }) => hasBody && !packer.meshed.has(expressId));
  const forWebIfc = products.filter(({ kind }) => kind === 'plain');
  yield* meshWith('web-ifc', forWebIfc, webIfc);
  const forIfcLite = missing().filter(({ kind }) => kind !== 'cyclic');
  if (forIfcLite.length > 0) yield* meshWith('ifc-lite', forIfcLite);

  const leftOver = missing().map(({ expressId, kind }) => ({
    expressId,
    cause: kind === 'cyclic' ? 'its placement is relative to itself' : 'neither mesher could make its body',
  }));
  return { meshedBy, failures, leftOver, warnings };
}
