import type { IfcSource } from '../intake';
import { writeAnnotations, type NewAnnotation } from './annotations';
import { writeCopies, type NewCopy, type ProductName } from './copies';
import { Patch } from './patch';
import { writeTransforms, type ProductTransform } from './placements';
import { writeProperties, type PropertyEdit } from './properties';
import { writeProposal, type NewProposal } from './proposals';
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
