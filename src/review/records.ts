import * as z from 'zod/mini';

/** Raise this, and add a migration and a fixture, whenever a stored record changes its meaning. */
export const REVIEW_FORMAT = 1;

export const MOST_SECTIONS = 6;
export const LONGEST_NOTE = 2000;
/** Further than any place on Earth is from any map's origin. */
const FARTHEST = 1e9;

const coordinate = z.number().check(z.gte(-FARTHEST), z.lte(FARTHEST));
export const point = z.readonly(z.tuple([coordinate, coordinate, coordinate]));

/** An element as a review names it: the model's key, a slash, and the element's id. */
const elementKeys = z.array(z.string());
const stamped = { id: z.string(), created: z.number() };

const move = z.object({ ...stamped, type: z.literal('move'), elements: elementKeys, by: point });
const measurement = z.object({ ...stamped, type: z.literal('measurement'), from: point, to: point });
const note = z.object({ ...stamped, type: z.literal('note'), at: point, text: z.string() });
const section = z.object({ ...stamped, type: z.literal('section'), origin: point, normal: point });
const visibility = z.object({
  ...stamped,
  type: z.literal('visibility'),
  hidden: elementKeys,
  /** When set, nothing else is shown. */
  isolated: z.nullable(elementKeys),
});

export const color = z.string().check(z.regex(/^#[0-9a-f]{6}$/i));
const tint = z.object({ ...stamped, type: z.literal('tint'), model: z.string(), color });

export const reviewRecord = z.discriminatedUnion('type', [
  move,
  measurement,
  note,
  section,
  visibility,
  tint,
]);

export type ReviewRecord = z.infer<typeof reviewRecord>;
export type RecordOf<Type extends ReviewRecord['type']> = Extract<ReviewRecord, { type: Type }>;
export type Markup = RecordOf<'measurement' | 'note'>;
export type Section = RecordOf<'section'>;

/** Every record of a review, by id. */
export type Records = ReadonlyMap<string, ReviewRecord>;

/** What a command does to the records: a new value for each id, or undefined to remove it. */
export type Changes = ReadonlyMap<string, ReviewRecord | undefined>;

/** Oldest first. */
export function recordsOfType<Type extends ReviewRecord['type']>(
  records: Records,
  ...types: Type[]
): RecordOf<Type>[] {
  return [...records.values()]
    .filter((record): record is RecordOf<Type> => (types as string[]).includes(record.type))
    .sort((a, b) => a.created - b.created);
}

export function withChanges(records: Records, changes: Changes): Records {
  const changed = new Map(records);
  for (const [id, record] of changes) {
    if (record) changed.set(id, record);
    else changed.delete(id);
  }
  return changed;
}
