import { findSemicolon, OPEN, skipBlanks } from './scanning';
import { asId, type ParsedList, parseList, type StepValue } from './values';

/** One statement of a STEP file's data section, such as `#12=IFCWALL(…);`. */
export interface EntityInstance {
  /** The number after the `#`, which the meshers call the express id. */
  readonly id: number;
  /** The name of its class, in upper case. */
  readonly type: string;
  /** The values of its attributes, in the schema's order. */
  readonly values: readonly StepValue[];
  /** The bytes that the offsets below count in: the file, or the text of a new or changed instance. */
  readonly bytes: Uint8Array;
  /** Where each value starts and ends. */
  readonly spans: ParsedList['spans'];
  /** Where its type's name starts. */
  readonly start: number;
  /** Where its closing bracket ends. */
  readonly end: number;
}

/** A file, or a file with changes on top. */
export interface InstanceSource {
  /** Returns undefined for a missing or dangling reference. */
  instance(id: number | undefined): EntityInstance | undefined;
}

/** Parses the instance whose type's name starts at `start`. */
export function parseInstance(
  id: number,
  type: string,
  bytes: Uint8Array,
  start: number,
): EntityInstance | undefined {
  const open = skipBlanks(bytes, start + type.length);
  if (bytes[open] !== OPEN) return undefined;
  const { values, spans, end } = parseList(bytes, open, findSemicolon(bytes, open));
  return { id, type, values, bytes, spans, start, end };
}

/** Gives the instance that an attribute refers to. Returns undefined if any link is missing, so calls can be chained. */
export function follow(
  source: InstanceSource,
  from: EntityInstance | undefined,
  attribute: number,
): EntityInstance | undefined {
  return source.instance(asId(from?.values[attribute]));
}

/** Gives an instance that the caller knows to exist, and throws if it does not. */
export function requireInstance(source: InstanceSource, id: number): EntityInstance {
  const instance = source.instance(id);
  if (!instance) throw new Error(`The file has no entity instance #${id}.`);
  return instance;
}
