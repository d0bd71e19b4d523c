import { fingerprint } from '../ifc/fingerprint';
import { takeIn, type IfcSource } from '../ifc/intake';
import { LocalMesher } from '../ifc/meshing/local-mesher';
import { meshModel } from '../ifc/meshing/mesh-model';
import type { Supervision } from '../ifc/meshing/supervisor';
import type { PreparedModel } from '../ifc/prepared/prepared-model';
import { Model } from './model';

/** On the calling thread, a mesher that stalls cannot be stopped. */
const ON_THIS_THREAD: Supervision = { start: (name) => new LocalMesher().start(name) };

/** Loads a whole model at once. The page streams one from a worker instead. */
export async function loadModel(
  fileName: string,
  bytes: Uint8Array<ArrayBuffer>,
  supervision = ON_THIS_THREAD,
): Promise<{ model: Model; source: IfcSource }> {
  const source = takeIn(bytes);
  const sha256 = await fingerprint(bytes);
  return {
    model: await assemble(fileName, sha256, await meshModel(() => Promise.resolve(source), supervision)),
    source,
  };
}

/** @param first the model whose coordinates this one is to be shown in */
export async function assemble(
  fileName: string,
  sha256: string,
  { outline, batches }: PreparedModel,
  first?: Model,
): Promise<Model> {
  const model = new Model(fileName, sha256, outline, first);
  let next = await batches.next();
  for (; !next.done; next = await batches.next()) model.addBatch(next.value);
  model.report = next.value;
  return model;
}
