import * as z from 'zod/mini';
import type { MergeRules } from '../record-definition';
import type { ReviewRecord } from '../records';
import type { ReviewRegistry } from '../registry';
import { readonlyList } from '../values';
import { changedPaths, type Fields, fieldsOf, isMember } from './fields';

const time = z.number().check(z.gte(0), z.lte(2 ** 50));

/** Identifies one write to a record. Its time is later than that of every write that its writer had seen. */
const stamp = z.object({ writer: z.string(), time, by: z.optional(z.string()) });

/** A value that gave way to one that was written at the same time, by somebody who had not seen it. */
const lostValue = z.object({
  path: z.string(),
  value: z.optional(z.unknown()),
  stamp,
  winner: z.optional(stamp),
});

const stampedFields = {
  record: z.unknown(),
  /** For each writer, the time of the latest write that this version includes. */
  seen: z.record(z.string(), time),
  /** The write that set every path that `writes` does not list. */
  base: stamp,
  writes: z.optional(readonlyList(z.object({ stamp, paths: readonlyList(z.string()) }))),
};

const versionSchema = z.object({
  ...stampedFields,
  lost: z.optional(readonlyList(lostValue)),
  /** Set if the record is removed, and is kept only in case somebody still needs it. */
  removal: z.optional(stamp),
  /** The whole record that this version goes back to, so that a later one can be compared with it. */
  origin: z.optional(z.object(stampedFields)),
});

export type Stamp = z.infer<typeof stamp>;
export type LostValue = z.infer<typeof lostValue>;

/** A complete record, with the write that each of its fields comes from. */
export interface Version extends Omit<z.infer<typeof versionSchema>, 'record' | 'origin'> {
  readonly record: ReviewRecord;
  readonly origin?: Version;
}

/** In a lost value, this path stands for the removal of the whole record. */
export const REMOVAL_PATH = '';

export const rulesOf = (registry: ReviewRegistry, { type }: ReviewRecord): MergeRules =>
  registry.definitions.get(type)?.merge ?? {};

/** Returns undefined for a value that does not fit the schema. It stays in its document, but nothing else sees it. */
export function parseStoredRecord(
  registry: ReviewRegistry,
  id: string,
  value: unknown,
): ReviewRecord | undefined {
  const record = registry.parseRecord(value);
  return record?.id === id ? record : undefined;
}

export function parseVersion(registry: ReviewRegistry, id: string, value: unknown): Version | undefined {
  const { data } = versionSchema.safeParse(value);
  const record = data && parseStoredRecord(registry, id, data.record);
  if (!record) return undefined;
  const { origin, ...rest } = data;
  const originRecord = origin && parseStoredRecord(registry, id, origin.record);
  return { ...rest, record, ...(originRecord && { origin: { ...origin, record: originRecord } }) };
}

export const isSameStamp = (a: Stamp | undefined, b: Stamp | undefined): boolean =>
  a?.time === b?.time && a?.writer === b?.writer;

/** Every copy orders stamps alike, with the latest first. */
export const latestFirst = (a: Stamp, b: Stamp): number =>
  b.time - a.time || Number(b.writer > a.writer) - Number(b.writer < a.writer);

export const hasSeen = ({ seen }: Version, { writer, time }: Stamp): boolean => (seen[writer] ?? -1) >= time;

export const latestTimeOf = ({ seen }: Version): number =>
  Object.values(seen).reduce((a, b) => Math.max(a, b), 0);

export const firstVersion = (record: ReviewRecord, base: Stamp): Version => ({
  record,
  seen: { [base.writer]: base.time },
  base,
});

/** Gives the stamp of each path. A field that was cleared keeps one, but a member that was removed does not. */
export function stampsOf({ base, writes = [] }: Version, fields: Fields): Map<string, Stamp> {
  const stamps = new Map([...fields.keys()].map((path) => [path, base]));
  for (const write of writes) {
    for (const path of write.paths) stamps.set(path, write.stamp);
  }
  return stamps;
}

/** The reverse of `stampsOf`. The write with the most paths becomes the base, so that a long list is not stored twice. */
export function packStamps(
  stamps: ReadonlyMap<string, Stamp>,
  fields: Fields,
): Pick<Version, 'base' | 'writes'> {
  const writes = new Map<string, { stamp: Stamp; paths: string[] }>();
  for (const [path, written] of stamps) {
    if (isMember(path) && !fields.has(path)) continue;
    const key = `${written.writer} ${written.time}`;
    const write = writes.get(key) ?? { stamp: written, paths: [] };
    write.paths.push(path);
    writes.set(key, write);
  }
  const largest = [...writes.values()].reduce((a, b) => (b.paths.length > a.paths.length ? b : a));
  largest.paths = largest.paths.filter((path) => !fields.has(path));
  return { base: largest.stamp, writes: [...writes.values()].filter(({ paths }) => paths.length > 0) };
}

/** Gives the version that follows another. Only the fields that differ get the new stamp. */
export function nextVersion(
  earlier: Version,
  record: ReviewRecord,
  written: Stamp,
  rules: MergeRules,
): Version {
  const { lost, origin } = earlier;
  const seen = { ...earlier.seen, [written.writer]: written.time };
  if (record.type !== earlier.record.type) return { record, seen, base: written };
  const before = fieldsOf(earlier.record, rules);
  const after = fieldsOf(record, rules);
  const stamps = stampsOf(earlier, before);
  for (const path of changedPaths(before, after, rules)) stamps.set(path, written);
  return { record, seen, ...packStamps(stamps, after), ...(lost && { lost }), ...(origin && { origin }) };
}
