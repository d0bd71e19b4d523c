import { joinBytes } from './bytes';
import { derivedGlobalId } from './global-id';
import { meshModel } from './meshing/mesh-model';
import type { Supervision } from './meshing/supervisor';
import type { PreparedBatch } from './prepared/batch';
import { type IfcSource, takeInStep } from './source/parse-ifc-source';
import { PLAIN_ENDING, plainHeader } from './source/plain-bytes';
import { referencesIn } from './step/references';
import { referencesTo } from './step/values';
import { copyProduct } from './write/copies';
import { ownerHistory, rooted } from './write/owner-history';
import { Patch } from './write/patch';
import { type ProductTransform, writeTransforms } from './write/placements';

/** A wall or slab where the file has it, with other openings than the file gives it. */
export interface RecutRequest {
  readonly host: number;
  /** Its layers or other parts, which its openings cut too. */
  readonly parts: readonly number[];
  /** Each is one of the host's own openings, transformed. The same one may come several times. */
  readonly openings: readonly ProductTransform[];
}

/** Meshes the host from a small file of its own, with the very writer and meshers that an export would meet. */
export async function recut(
  source: IfcSource,
  { host, parts, openings }: RecutRequest,
  supervision: Supervision,
): Promise<PreparedBatch[]> {
  const wanted = [source.step.idsOfType('IfcProject')[0] ?? host, host, ...parts];
  const patch = new Patch(excerpt(source, [...wanted, ...openings.map(({ product }) => product)]).step);
  const history = ownerHistory(patch, { created: new Date(0) });
  const copies = openings.map((opening, i) => {
    const copy = copyProduct(patch, patch.record(opening.product)!, derivedGlobalId(`opening ${i}`), history);
    patch.records.add('IfcRelVoidsElement', ...rooted(`voids ${i}`, history), { ref: host }, copy);
    return { ...opening, product: copy.ref };
  });
  if (parts.length > 0)
    patch.records.add('IfcRelAggregates', ...rooted('parts', history), { ref: host }, referencesTo(parts));
  writeTransforms(patch, copies, []);
  const changed = takeInStep(patch.toBytes());
  const batches: PreparedBatch[] = [];
  for await (const batch of (await meshModel(() => Promise.resolve(changed), supervision)).batches)
    batches.push(batch);
  return batches;
}

/** Some records with all that they point at, under the same numbers. */
function excerpt({ step, schema }: IfcSource, roots: readonly number[]): IfcSource {
  const encoder = new TextEncoder();
  const ids = new Set(roots);
  const pieces: Uint8Array[] = [encoder.encode(`${plainHeader(schema)}DATA;\n`)];
  for (const id of ids) {
    const record = step.record(id);
    if (!record) continue;
    for (const other of referencesIn(step.bytes, record.start)) ids.add(other);
    pieces.push(
      encoder.encode(`#${id}=`),
      step.bytes.subarray(record.start, record.end),
      encoder.encode(';\n'),
    );
  }
  return takeInStep(joinBytes([...pieces, encoder.encode(PLAIN_ENDING)]));
}
