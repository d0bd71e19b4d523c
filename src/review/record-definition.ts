import type { Transform } from '../geometry/math/transform';
import type { BlobReplacer } from './storage/blob-content';
import type { Replay } from './edits/replay';
import type { Revision } from './edits/revision';
import type { TypedSchema } from './record-schema';
import type { Changes, Records, ReviewRecord } from './records';

/**
 * Who may change a record in a walkthrough. A commenter may change only their own records.
 * A personal record is not shared at all: each person has their own.
 */
export type RecordAccess = 'editors' | 'commenters' | 'personal';

/** How the changes that two people make to one record are merged. By default each field is merged by itself. */
export interface MergeRules {
  /** Groups of fields that make sense only together. Each group is merged as one field. */
  readonly together?: readonly (readonly string[])[];
  /** Lists whose items are merged one by one, each with the function that tells its items apart. */
  readonly lists?: Readonly<Record<string, (item: never) => string>>;
  /** Objects whose entries are merged one by one. */
  readonly maps?: readonly string[];
}

/** For a list of texts that is merged as a set. */
export const AS_SET = (item: string): string => item;

/** Names a record that another cannot do without. */
export interface RecordReference {
  readonly type: string;
  readonly id: string;
}

/** All that the review needs to know about one type of record. */
export interface RecordDefinition<Stored = ReviewRecord> {
  readonly schema: TypedSchema<Stored>;
  readonly access: RecordAccess;
  /** The id of a record that a review has at most one of. */
  readonly fixedId?: string;
  /** Set for a personal record that a person keeps, and may change, while the host presents theirs. */
  readonly isNeverPresented?: boolean;
  readonly merge?: MergeRules;
  /** What it means that the record with this id is absent. Two people who both create it have each changed this. */
  readonly initial?: Stored;
  /** Whether other records can need this one. It then comes back if one of those is added while it is removed. */
  readonly canBeNeeded?: boolean;
  needs?(record: Stored): readonly RecordReference[];
  /** Gives the record with each of its pictures or files replaced. */
  mapBlobs?(record: Stored, replace: BlobReplacer): Stored;
  /** Gives the record after the elements that its `anchors` name have moved, each by its own motion. */
  follow?(record: Stored, motions: readonly Transform[], revision: Revision): Stored;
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
