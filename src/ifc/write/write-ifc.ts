import type { IfcSource } from '../intake';
import { writeAnnotations, type NewAnnotation } from './annotations';
import { writeMoves, type ProductMove } from './moves';
import { Patch } from './patch';

/** Plain data, so that it can be sent to a worker. */
export interface IfcEdits {
  readonly moves: readonly ProductMove[];
  readonly annotations: readonly NewAnnotation[];
}

export function writeIfc({ step, schema, original }: IfcSource, edits: IfcEdits): Uint8Array<ArrayBuffer> {
  if (edits.moves.length + edits.annotations.length === 0) return new Uint8Array(original);
  const patch = new Patch(step);
  writeMoves(patch, edits.moves);
  writeAnnotations(patch, schema, edits.annotations);
  return patch.toBytes();
}
