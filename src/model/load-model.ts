import { fingerprint } from '../ifc/fingerprint';
import { takeIn, type IfcSource } from '../ifc/intake';
import { meshBodies } from '../ifc/meshing';
import { readOutline } from '../ifc/outline';
import { Model } from './model';

/** Loads a whole model on the calling thread. The page streams one from a worker instead. */
export async function loadModel(
  fileName: string,
  bytes: Uint8Array<ArrayBuffer>,
): Promise<{ model: Model; source: IfcSource }> {
  const source = takeIn(bytes);
  const outline = readOutline(source);
  const model = new Model(fileName, await fingerprint(bytes), outline);
  for await (const bodies of meshBodies(source, outline)) model.addBodies(bodies);
  return { model, source };
}
