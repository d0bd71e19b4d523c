import { InputError } from '../ifc/input-error';
import type { Element } from '../model/element';
import type { Revision } from './edits/revision';
import type { RecordDefinitions } from './record-definition';
import type { Changes, RecordOf, Records, ReviewRecord } from './records';

/** The fields that every new record starts with. */
export type RecordHeader = Pick<ReviewRecord, 'id' | 'created' | 'author' | 'owner'>;

/** The review as a command finds it. */
export interface CommandContext {
  readonly records: Records;
  readonly revision: Revision;
  readonly header: RecordHeader;
  readonly definitions: RecordDefinitions;
}

export const NO_CHANGES: Changes = new Map();
export const put = (record: ReviewRecord): Changes => new Map([[record.id, record]]);
export const remove = (id: string): Changes => new Map([[id, undefined]]);

/** Gives each element once, and throws if an id names none. */
export function elementsWithIds({ revision }: CommandContext, ids: readonly string[]): Element[] {
  const elements = ids.map((id) => {
    const element = revision.find(id);
    if (!element) throw new InputError(`no element has the id ${JSON.stringify(id)}`);
    return element;
  });
  return [...new Set(elements)];
}

/** Throws if the id names no record of that type. */
export function recordWithId<Type extends ReviewRecord['type']>(
  records: Records,
  type: Type,
  id: string,
): RecordOf<Type> {
  const record = records.get(id);
  if (record?.type !== type) throw new InputError(`no ${type} has the id ${JSON.stringify(id)}`);
  return record as RecordOf<Type>;
}
