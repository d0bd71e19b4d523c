/**
 * Raise this, and add a fixture, whenever records gain a kind or change their meaning.
 * Format 1 had no edit but the move, and no measurement but the distance. Format 2 had no radius.
 */
export const REVIEW_FORMAT = 3;

/** Records that change the building. The file that defines one adds it here with `declare module`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- Other files add its members.
export interface EditTypes {}

export type Edit = EditTypes[keyof EditTypes];

/** Every record. The file that defines one adds it here with `declare module`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- Other files add its members.
export interface RecordTypes extends EditTypes {}

export type ReviewRecord = RecordTypes[keyof RecordTypes];
export type RecordOf<Type extends ReviewRecord['type']> = Extract<ReviewRecord, { type: Type }>;

/** Every record of a review, by id. */
export type Records = ReadonlyMap<string, ReviewRecord>;

/** What a command does to the records: a new value for each id, or undefined to remove it. */
export type Changes = ReadonlyMap<string, ReviewRecord | undefined>;

/** Lists the oldest record first. Records of the same time are in the order of their ids. */
export function recordsOfType<Type extends ReviewRecord['type']>(
  records: Records,
  ...types: readonly Type[]
): RecordOf<Type>[] {
  return [...records.values()]
    .filter((record): record is RecordOf<Type> => (types as readonly string[]).includes(record.type))
    .sort((a, b) => a.created - b.created || (a.id < b.id ? -1 : 1));
}

export function withChanges(records: Records, changes: Changes): Records {
  const changed = new Map(records);
  for (const [id, record] of changes) {
    if (record) changed.set(id, record);
    else changed.delete(id);
  }
  return changed;
}
