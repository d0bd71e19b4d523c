import { LocalMesher } from '../ifc/meshing/local-mesher';
import { meshModel } from '../ifc/meshing/mesh-model';
import type { MeshingOptions } from '../ifc/meshing/supervisor';
import type { PreparedBatch } from '../ifc/prepared/batch';
import type { PreparedModel } from '../ifc/prepared/prepared-model';
import { fingerprint } from '../ifc/source/fingerprint';
import type { IfcSource } from '../ifc/source/ifc-source';
import { parseIfcSource } from '../ifc/source/parse-ifc-source';
import { LoadedModel } from './model';

/** On the calling thread, a mesher that stalls cannot be stopped. */
const ON_THIS_THREAD: MeshingOptions = { start: (name) => new LocalMesher().start(name) };

/**
 * Loads a whole model at once. The page streams one from a worker instead.
 * @param onProgress is called with the fraction of the bodies that has been meshed
 */
export async function loadModel(
  fileName: string,
  bytes: Uint8Array<ArrayBuffer>,
  supervision = ON_THIS_THREAD,
  onProgress?: (fraction: number) => void,
): Promise<{ model: LoadedModel; source: IfcSource }> {
  const source = await parseIfcSource(bytes);
  const sha256 = await fingerprint(bytes);
  const prepared = await meshModel(() => Promise.resolve(source), supervision);
  const { model, stream } = openPreparedModel(fileName, sha256, prepared);
  const expected = model.elements.filter(({ hasBody }) => hasBody).length;
  let done = 0;
  await stream((batch) => {
    done += model.addBatch(batch).length;
    onProgress?.(Math.min(1, done / (expected || 1)));
  });
  return { model, source };
}

/**
 * Gives a model that has no bodies yet, and a function that streams them in batches.
 * @param first the model in whose coordinates this one is shown
 */
export function openPreparedModel(
  fileName: string,
  sha256: string,
  { outline, batches }: PreparedModel,
  first?: LoadedModel,
  key?: string,
) {
  const model = new LoadedModel(fileName, sha256, outline, first, key);
  const stream = async (onBatch: (batch: PreparedBatch) => void): Promise<void> => {
    let next = await batches.next();
    while (!next.done) {
      onBatch(next.value);
      next = await batches.next();
    }
    model.report = next.value;
  };
  return { model, stream };
}
