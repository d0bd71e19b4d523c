import { joinBytes } from './bytes';
import { derivedGlobalId } from './global-id';
import { meshModel } from './meshing/mesh-model';
import type { MeshingOptions } from './meshing/supervisor';
import type { PreparedBatch } from './prepared/batch';
import type { IfcSource } from './source/ifc-source';
import { minimalHeader, STEP_ENDING } from './source/normalised-bytes';
import { parseStepSource } from './source/parse-step-source';
import { requireInstance } from './step/entity-instance';
import { referencesIn } from './step/references';
import { referencesTo } from './step/values';
import { copyProduct } from './write/copies';
import type { ProductTransform } from './write/edits';
import { ownerHistory, rootAttributes } from './write/owner-history';
import { Patch } from './write/patch';
import { writeTransforms } from './write/placements';

/**
 * Asks for the body of a wall or slab, where the file has it, with other openings than the file gives it.
 */
export interface RecutRequest {
  readonly host: number;
  /** Its layers or other parts, which its openings cut too. */
  readonly parts: readonly number[];
  /** Each is one of the host's own openings, transformed. The same one may come several times. */
  readonly openings: readonly ProductTransform[];
}

/** Meshes the host from a small file of its own, with the same writer and meshers that an export would meet. */
export async function recut(
  source: IfcSource,
  request: RecutRequest,
  options: MeshingOptions,
): Promise<PreparedBatch[]> {
  const hostFile = writeHostFile(source, request);
  const model = await meshModel(() => Promise.resolve(hostFile), options);
  const batches: PreparedBatch[] = [];
  for await (const batch of model.batches) batches.push(batch);
  return batches;
}

function writeHostFile(source: IfcSource, { host, parts, openings }: RecutRequest): IfcSource {
  const project = source.step.idsOfType('IfcProject')[0] ?? host;
  const roots = [project, host, ...parts, ...openings.map(({ product }) => product)];
  const patch = new Patch(extractInstances(source, roots).step);
  const history = ownerHistory(patch, { created: new Date(0) });
  const copies = openings.map((opening, i) => {
    const original = requireInstance(patch, opening.product);
    const copy = copyProduct(patch, original, derivedGlobalId(`opening ${i}`), history);
    patch.writer.add('IfcRelVoidsElement', ...rootAttributes(`voids ${i}`, history), { ref: host }, copy);
    return { ...opening, product: copy.ref };
  });
  if (parts.length > 0) {
    patch.writer.add(
      'IfcRelAggregates',
      ...rootAttributes('parts', history),
      { ref: host },
      referencesTo(parts),
    );
  }
  writeTransforms(patch, copies, []);
  return parseStepSource(patch.toBytes());
}

/** Makes a file of some instances and all that they refer to, under the same ids. */
function extractInstances({ step, schema }: IfcSource, roots: readonly number[]): IfcSource {
  const encoder = new TextEncoder();
  const ids = new Set(roots);
  const pieces: Uint8Array[] = [encoder.encode(`${minimalHeader(schema)}DATA;\n`)];
  // A set's iterator also reaches the ids that are added on the way.
  for (const id of ids) {
    const instance = step.instance(id);
    if (!instance) continue;
    for (const referenced of referencesIn(step.bytes, instance.start)) ids.add(referenced);
    const text = step.bytes.subarray(instance.start, instance.end);
    pieces.push(encoder.encode(`#${id}=`), text, encoder.encode(';\n'));
  }
  return parseStepSource(joinBytes([...pieces, encoder.encode(STEP_ENDING)]));
}
