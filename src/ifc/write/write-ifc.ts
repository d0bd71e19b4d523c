import type { IfcSource } from '../source/parse-ifc-source';
import { type NewAnnotation, writeAnnotations } from './annotations';
import { type NewCopy, type ProductName, writeCopies } from './copies';
import { Patch } from './patch';
import { type ProductTransform, writeTransforms } from './placements';
import { type PropertyEdit, writeProperties } from './properties';
import { type NewProposal, writeProposal } from './proposals';
import { removeAll } from './removal';

/** Plain data, so that it can be sent to a worker. */
export interface IfcEdits {
  readonly copies: readonly NewCopy[];
  readonly proposals: readonly NewProposal[];
  readonly deletions: readonly number[];
  readonly transforms: readonly ProductTransform<ProductName>[];
  readonly names: readonly { readonly product: ProductName; readonly name: string }[];
  readonly properties: readonly PropertyEdit<ProductName>[];
  readonly annotations: readonly NewAnnotation[];
}

const NAME = 2;

export function writeIfc({ step, schema, original }: IfcSource, edits: IfcEdits): Uint8Array<ArrayBuffer> {
  if (Object.values<readonly unknown[]>({ ...edits }).every((list) => list.length === 0))
    return new Uint8Array(original);
  const patch = new Patch(step);
  // Copies come first, since their originals may be deleted or changed.
  const added = writeCopies(patch, edits.copies);
  for (const proposal of edits.proposals)
    added.set(proposal.globalId, writeProposal(patch, schema, proposal));
  const numbered = <Edit extends { product: ProductName }>(list: readonly Edit[]) =>
    list.map((edit) => ({
      ...edit,
      product: typeof edit.product === 'number' ? edit.product : added.get(edit.product)!,
    }));
  removeAll(patch, edits.deletions);
  writeTransforms(patch, numbered(edits.transforms), added.values());
  for (const { product, name } of numbered(edits.names)) patch.setAttribute(product, NAME, name);
  writeProperties(patch, numbered(edits.properties));
  writeAnnotations(patch, schema, edits.annotations);
  return patch.toBytes();
}
