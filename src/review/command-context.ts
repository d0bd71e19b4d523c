import { InputError } from '../ifc/input-error';
import type { Element } from '../model/element';
import { PROJECT_ID } from './issues';
import type { Changes, Records, ReviewRecord } from './records';
import type { Revision } from './revision';

/** What every new record starts with. */
export type Stamp = Pick<ReviewRecord, 'id' | 'created' | 'author' | 'owner'>;

/** The review as a command finds it. */
export interface CommandContext {
  readonly records: Records;
  readonly revision: Revision;
  readonly stamp: Stamp;
}

export const NOTHING: Changes = new Map();
export const put = (record: ReviewRecord): Changes => new Map([[record.id, record]]);
export const remove = (id: string): Changes => new Map([[id, undefined]]);

/** The ids of the records that a review has one of. */
export const VISIBILITY_ID = 'visibility';
export const LOCKS_ID = 'locks';
export const REATTACHMENT_ID = 'reattachment';
export const SECTION_BOX_ID = 'section-box';
export const FIXED_IDS = [VISIBILITY_ID, LOCKS_ID, REATTACHMENT_ID, SECTION_BOX_ID, PROJECT_ID];

/** Each once. */
export function elementsNamed({ revision }: CommandContext, ids: readonly string[]): Element[] {
  const elements = ids.map((id) => {
    const element = revision.find(id);
    if (!element) throw new InputError(`no element has the id ${JSON.stringify(id)}`);
    return element;
  });
  return [...new Set(elements)];
}
