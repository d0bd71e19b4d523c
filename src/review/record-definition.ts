import type { Replay } from './edits/replay';
import type { TypedSchema } from './record-schema';
import type { Changes, Records, ReviewRecord } from './records';

/**
 * Who may change a record in a walkthrough. A commenter may change only their own records.
 * A personal record is not shared at all: each person has their own.
 */
export type RecordAccess = 'editors' | 'commenters' | 'personal';

/** All that the review needs to know about one type of record. */
export interface RecordDefinition<Stored = ReviewRecord> {
  readonly schema: TypedSchema<Stored>;
  readonly access: RecordAccess;
  /** The id of a record that a review has at most one of. */
  readonly fixedId?: string;
  /** Brings a stored value of an earlier format up to date, and returns any other value as it is. */
  migrate?(json: unknown): unknown;
  /** What else changes when the record is removed. Throws an InputError if it must stay. */
  onRemove?(record: Stored, records: Records): Changes;
  /** Applies a record that changes the building. Such edits are replayed oldest first. */
  replay?(record: Stored, replay: Replay): void;
  /** The GlobalIds of the elements that an edit adds. */
  addedIds?(record: Stored): readonly string[];
}

/** The definition of each type of record, by its `type`. */
export type RecordDefinitions = ReadonlyMap<string, RecordDefinition>;
