import { CopyOnWriteMap } from './copy-on-write-map';
import { LATEST_TIME } from './record-schema';

/**
 * Raise this, and add a fixture, whenever records gain a kind or change their meaning.
 * Format 1 had no edit but the move, and no measurement but the distance. Format 2 had no radius, anchors or
 * highlights. It stored each record whole, with its pictures in it.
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

type RecordType = ReviewRecord['type'];
type RecordMap = CopyOnWriteMap<string, ReviewRecord>;

/** Orders records by their times, and those of the same time by their ids. */
export const oldestFirst = (a: ReviewRecord, b: ReviewRecord): number =>
  a.created - b.created || (a.id < b.id ? -1 : 1);

/** Records that never change. The next state shares all that it can with this one, so its cost follows the change. */
class IndexedRecords implements Records {
  constructor(
    private readonly byId: RecordMap = new CopyOnWriteMap(),
    private readonly byType: ReadonlyMap<RecordType, RecordMap> = new Map(),
    /** The sorted lists that have been asked for, by their types. */
    private readonly lists = new Map<string, { types: readonly RecordType[]; list: ReviewRecord[] }>(),
    readonly latestTime = 0,
  ) {}

  with(changes: Changes): IndexedRecords {
    const byId = this.byId.copy();
    const changedTypes = new Map<RecordType, RecordMap>();
    const mapFor = (type: RecordType): RecordMap => {
      const map = changedTypes.get(type) ?? this.byType.get(type)?.copy() ?? new CopyOnWriteMap();
      changedTypes.set(type, map);
      return map;
    };
    let { latestTime } = this;
    for (const [id, record] of changes) {
      const earlier = byId.get(id);
      if (earlier === record) continue;
      byId.set(id, record);
      if (earlier) mapFor(earlier.type).set(id, undefined);
      if (record) mapFor(record.type).set(id, record);
      // Following a time near the limit would soon give times that no record may have.
      if (record && record.created < 0.9 * LATEST_TIME) latestTime = Math.max(latestTime, record.created);
    }
    if (changedTypes.size === 0) return this;
    const lists = [...this.lists].filter(([, { types }]) => !types.some((type) => changedTypes.has(type)));
    return new IndexedRecords(byId, new Map([...this.byType, ...changedTypes]), new Map(lists), latestTime);
  }

  ofTypes(types: readonly RecordType[]): readonly ReviewRecord[] {
    const key = types.join();
    const known = this.lists.get(key);
    if (known) return known.list;
    const list = types.flatMap((type) => [...(this.byType.get(type)?.values() ?? [])]).sort(oldestFirst);
    this.lists.set(key, { types, list });
    return list;
  }

  countOf(type: RecordType): number {
    return this.byType.get(type)?.size ?? 0;
  }

  idsChangedSince(earlier: IndexedRecords, type?: RecordType): string[] {
    if (!type) return this.byId.keysChangedSince(earlier.byId);
    const now = this.byType.get(type);
    const before = earlier.byType.get(type);
    return now?.keysChangedSince(before) ?? [...(before?.keys() ?? [])];
  }

  get size(): number {
    return this.byId.size;
  }

  get(id: string): ReviewRecord | undefined {
    return this.byId.get(id);
  }

  has(id: string): boolean {
    return this.byId.has(id);
  }

  forEach(visit: (record: ReviewRecord, id: string, records: Records) => void): void {
    this.byId.forEach(visit);
  }

  entries(): MapIterator<[string, ReviewRecord]> {
    return this.byId.entries();
  }

  keys(): MapIterator<string> {
    return this.byId.keys();
  }

  values(): MapIterator<ReviewRecord> {
    return this.byId.values();
  }

  [Symbol.iterator](): MapIterator<[string, ReviewRecord]> {
    return this.entries();
  }
}

const indexed = (records: Records): IndexedRecords =>
  records instanceof IndexedRecords ? records : new IndexedRecords().with(records);

export const recordsById = (records: Iterable<ReviewRecord>): Records =>
  indexed(new Map([...records].map((record) => [record.id, record])));

export const withChanges = (records: Records, changes: Changes): Records => indexed(records).with(changes);

/** Lists the oldest record first. The list stays the same object for as long as no record of these types changes. */
export function recordsOfType<Type extends RecordType>(
  records: Records,
  ...types: readonly Type[]
): readonly RecordOf<Type>[] {
  return indexed(records).ofTypes(types) as readonly RecordOf<Type>[];
}

export const countOfType = (records: Records, ...types: readonly RecordType[]): number =>
  types.reduce((sum, type) => sum + indexed(records).countOf(type), 0);

/** Gives what turns one state of a review into another. With types, it looks only at records of those. */
export function changesBetween(before: Records, after: Records, types?: readonly RecordType[]): Changes {
  const earlier = indexed(before);
  const later = indexed(after);
  const ids =
    types?.flatMap((type) => later.idsChangedSince(earlier, type)) ?? later.idsChangedSince(earlier);
  return new Map(ids.map((id) => [id, after.get(id)]));
}

/** The time of the newest record that the review has, or has had. */
export const latestTimeIn = (records: Records): number => indexed(records).latestTime;
