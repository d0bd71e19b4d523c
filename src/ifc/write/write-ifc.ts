import { IfcRoot } from '../schemas/attribute-indices';
import type { IfcSource } from '../source/ifc-source';
import { writeAnnotations } from './annotations';
import { writeCopies } from './copies';
import { expressIdOf, type IfcEdits, type ProductKey } from './edits';
import { Patch } from './patch';
import { writeTransforms } from './placements';
import { writeProperties } from './properties';
import { writeProposal } from './proposals';
import { removeAll } from './removal';

/** Patches the edits into the source's bytes. With no edits, the file comes back exactly as it was saved. */
export function writeIfc({ step, schema, original }: IfcSource, edits: IfcEdits): Uint8Array<ArrayBuffer> {
  const hasEdits = Object.values<readonly unknown[]>({ ...edits }).some((list) => list.length > 0);
  if (!hasEdits) return new Uint8Array(original);
  const patch = new Patch(step);
  // Copies come first, since their originals may be deleted or changed.
  const added = writeCopies(patch, edits.copies);
  for (const proposal of edits.proposals) {
    const expressId = writeProposal(patch, schema, proposal);
    added.set(proposal.globalId, expressId);
  }
  const withExpressIds = <Edit extends { product: ProductKey }>(list: readonly Edit[]) =>
    list.map((edit) => ({ ...edit, product: expressIdOf(edit.product, added) }));
  removeAll(patch, edits.deletions);
  writeTransforms(patch, withExpressIds(edits.transforms), added.values());
  for (const { product, name } of withExpressIds(edits.names))
    patch.setAttribute(product, IfcRoot.Name, name);
  writeProperties(patch, withExpressIds(edits.properties));
  writeAnnotations(patch, schema, edits.annotations);
  return patch.toBytes();
}
