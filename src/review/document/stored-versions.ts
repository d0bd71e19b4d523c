import type * as Y from 'yjs';
import type { ReviewRecord } from '../records';
import type { ReviewRegistry } from '../registry';
import type { BlobReference } from '../storage/blob-content';
import { isSameValue } from './fields';
import { idInVersionKey, versionsOf, wholeRecordItem, wholeRecordsOf } from './layout';
import { latestOriginOf, mergeVersions } from './merge-versions';
import { migrateWholeRecord } from './migrate';
import {
  firstVersion,
  latestTimeOf,
  nextVersion,
  parseStoredRecord,
  parseVersion,
  rulesOf,
  type Version,
} from './version';

/** All that a document holds under one record's id. */
export interface StoredEntry {
  /** Its keys in the map of versions. */
  readonly keys: readonly string[];
  /** Each valid version's record. */
  readonly records: readonly ReviewRecord[];
  readonly merged: Version | undefined;
  /** Whether any of the stored values does not fit the schema. */
  readonly isMalformed: boolean;
}

export interface EntryChange {
  readonly id: string;
  readonly before: StoredEntry;
  readonly after: StoredEntry;
}

interface StoredVersionsOptions {
  /** Takes the bytes that whole records hold. Without it, they stay there. */
  readonly addBlob?: (bytes: Uint8Array) => BlobReference;
  /** Is called after each transaction, before its update is passed on. */
  readonly onChange: (changes: readonly EntryChange[]) => void;
}

const NO_ENTRY: StoredEntry = { keys: [], records: [], merged: undefined, isMalformed: false };

/** Follows a Yjs document, and keeps each record's versions parsed and merged. */
export class StoredVersions {
  private readonly entries = new Map<string, StoredEntry>();
  /** What the document held when this was made. */
  readonly initial: readonly EntryChange[];

  constructor(
    private readonly doc: Y.Doc,
    private readonly registry: ReviewRegistry,
    private readonly options: StoredVersionsOptions,
  ) {
    this.initial = this.readAgain([...wholeRecordsOf(doc).keys()], [...versionsOf(doc).keys()]);
    doc.on('afterTransaction', ({ changed }) => {
      const keysIn = (map: object) => [...((changed as Map<object, Set<string | null>>).get(map) ?? [])];
      const ids = keysIn(wholeRecordsOf(doc)).filter((id) => id !== null);
      const keys = keysIn(versionsOf(doc)).filter((key) => key !== null);
      if (ids.length + keys.length > 0) options.onChange(this.readAgain(ids, keys));
    });
  }

  entryOf(id: string): StoredEntry {
    return this.entries.get(id) ?? NO_ENTRY;
  }

  private readAgain(wholeIds: readonly string[], versionKeys: readonly string[]): EntryChange[] {
    const { addBlob } = this.options;
    if (addBlob) for (const id of wholeIds) migrateWholeRecord(this.doc, id, this.registry, addBlob);
    const changedKeys = new Map(wholeIds.map((id): [string, string[]] => [id, []]));
    for (const key of versionKeys) {
      const id = idInVersionKey(key);
      const keys = changedKeys.get(id) ?? [];
      keys.push(key);
      changedKeys.set(id, keys);
    }
    return [...changedKeys].map(([id, keys]) => {
      const before = this.entryOf(id);
      const after = this.read(id, new Set([...before.keys, ...keys]));
      if (after.merged ?? after.isMalformed) this.entries.set(id, after);
      else this.entries.delete(id);
      return { id, before, after };
    });
  }

  private read(id: string, possibleKeys: ReadonlySet<string>): StoredEntry {
    const { doc, registry } = this;
    const stored = versionsOf(doc);
    const keys = [...possibleKeys].filter((key) => stored.has(key)).sort();
    const versions = keys.flatMap((key) => parseVersion(registry, id, stored.get(key)) ?? []);
    const hasWhole = wholeRecordsOf(doc).has(id);
    const whole = hasWhole ? parseStoredRecord(registry, id, wholeRecordsOf(doc).get(id)) : undefined;
    const records = [...versions.map(({ record }) => record), ...(whole ? [whole] : [])];
    const all = whole ? [...versions, ...this.versionsOfWhole(whole, latestOriginOf(versions))] : versions;
    return {
      keys,
      records,
      merged: all.length > 0 ? mergeVersions(all, registry) : undefined,
      isMalformed: records.length < keys.length + Number(hasWhole),
    };
  }

  /** A whole record has no stamps. Where it replaces one that has been edited since, it counts as a change to that. */
  private versionsOfWhole(record: ReviewRecord, origin: Version | undefined): Version[] {
    if (origin && isSameValue(origin.record, record)) return [];
    const itemId = wholeRecordItem(this.doc, record.id)?.id;
    const writer = `${itemId?.client}:${itemId?.clock}`;
    const version = origin
      ? nextVersion(
          origin,
          record,
          { writer, time: latestTimeOf(origin) + 1 },
          rulesOf(this.registry, record),
        )
      : firstVersion(record, { writer, time: 0 });
    return [{ ...version, origin: version }];
  }
}
