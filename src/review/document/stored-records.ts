import * as Y from 'yjs';
import { itemAt } from '../../geometry/math/lists';
import type { RecordReference } from '../record-definition';
import { type Records, recordsById, type ReviewRecord } from '../records';
import type { ReviewRegistry } from '../registry';
import type { BlobReference } from '../storage/blob-content';
import { versionKey, versionsOf, wholeRecordsOf } from './layout';
import { type EntryChange, StoredVersions } from './stored-versions';
import {
  firstVersion,
  isSameStamp,
  latestTimeOf,
  type LostValue,
  nextVersion,
  REMOVAL_PATH,
  rulesOf,
  type Stamp,
  type Version,
} from './version';

/** Undefined means that there is no record. Null, in a person's own document, also hides the shared one. */
export type StoredValue = ReviewRecord | null | undefined;

const INITIAL_STAMP: Stamp = { writer: 'initial', time: 0 };

const keyOfReference = ({ type, id }: RecordReference) => `${type} ${id}`;

/**
 * Reads and writes the records of one Yjs document. A removed record is still there while another needs it, and so are
 * those that were removed with it. This is worked out on reading, so every copy agrees without writing anything.
 */
export class StoredRecords {
  private readonly versions: StoredVersions;
  /** For each record that is needed, the ids of those that need it. */
  private readonly dependants = new Map<string, Set<string>>();
  /** Holds until the next change. Every annotation of a removed drawing asks the same about it. */
  private readonly isNeededById = new Map<string, boolean>();
  /** What this person has removed, so that undo brings back each field with the stamp that it had. */
  private readonly removedHere = new Map<string, Version>();

  /** @param onChange gets the ids whose values may have changed */
  constructor(
    private readonly doc: Y.Doc,
    private readonly registry: ReviewRegistry,
    onChange: (ids: ReadonlySet<string>) => void,
    addBlob?: (bytes: Uint8Array) => BlobReference,
  ) {
    this.versions = new StoredVersions(doc, registry, {
      addBlob,
      onChange: (changes) => onChange(this.noteChanges(changes)),
    });
  }

  get(id: string): StoredValue {
    const version = this.versionOf(id);
    if (version && (this.isWanted(id) || this.isBackWithOwner(version))) return version.record;
    return wholeRecordsOf(this.doc).get(id) === null ? null : undefined;
  }

  /** The values that gave way to others, oldest first. A removal that did not hold is one of them. */
  lostValuesOf(id: string): readonly LostValue[] {
    const { lost = [], removal } = this.versionOf(id) ?? {};
    return removal ? [...lost, { path: REMOVAL_PATH, stamp: removal }] : lost;
  }

  /** Replaces every version that this copy has of each record. Call it within a transaction. */
  write(values: ReadonlyMap<string, StoredValue>, by: string | undefined): void {
    const stamp = this.stampFor([...values.keys()], by);
    for (const [id, value] of values) {
      const version = value ? this.versionWith(value, stamp) : this.removedVersion(id, stamp, values);
      for (const key of this.versions.entryOf(id).keys) versionsOf(this.doc).delete(key);
      if (version) versionsOf(this.doc).set(versionKey(stamp.writer, id), version);
      if (value === null) wholeRecordsOf(this.doc).set(id, null);
      else wholeRecordsOf(this.doc).delete(id);
    }
  }

  private versionOf(id: string): Version | undefined {
    return this.versions.entryOf(id).merged;
  }

  private stampFor(ids: readonly string[], by: string | undefined): Stamp {
    const earlier = ids.flatMap((id) => this.versionOf(id) ?? this.removedHere.get(id) ?? []);
    const time = earlier.reduce((latest, version) => Math.max(latest, latestTimeOf(version) + 1), Date.now());
    return { writer: this.doc.clientID.toString(36), time, ...(by && { by }) };
  }

  private versionWith(record: ReviewRecord, stamp: Stamp): Version {
    const { id } = record;
    const initial = this.registry.initialOf(record);
    const earlier =
      this.versionOf(id) ?? this.removedHere.get(id) ?? (initial && firstVersion(initial, INITIAL_STAMP));
    if (!earlier) return firstVersion(record, stamp);
    const version = nextVersion(earlier, record, stamp, rulesOf(this.registry, record));
    const isBack = earlier.removal && this.get(id);
    return isBack ? { ...version, lost: this.lostValuesOf(id) } : version;
  }

  /** Most records leave nothing behind. One that may have to come back stays, marked as removed. */
  private removedVersion(
    id: string,
    stamp: Stamp,
    values: ReadonlyMap<string, StoredValue>,
  ): Version | undefined {
    const earlier = this.versionOf(id);
    if (!earlier) return undefined;
    const { record } = earlier;
    const initial = this.registry.initialOf(record);
    const goesWithOwner = this.needsOf(earlier).some(
      (owner) => values.has(owner.id) && !values.get(owner.id),
    );
    if (initial || goesWithOwner || this.registry.definitions.get(record.type)?.canBeNeeded) {
      const version = nextVersion(earlier, initial ?? record, stamp, rulesOf(this.registry, record));
      return { ...version, removal: stamp };
    }
    this.removedHere.set(id, earlier);
    return undefined;
  }

  private needsOf(version: Version | undefined): readonly RecordReference[] {
    return version ? this.registry.needsOf(version.record) : [];
  }

  private dependantsOf({ record }: Version): string[] {
    return [...(this.dependants.get(keyOfReference(record)) ?? [])];
  }

  /** Whether a record is not removed, or is needed by one that is wanted. No type needs its own, so this ends. */
  private isWanted(id: string): boolean {
    const version = this.versionOf(id);
    if (!version) return false;
    if (!version.removal) return true;
    const isNeeded =
      this.isNeededById.get(id) ?? this.dependantsOf(version).some((each) => this.isWanted(each));
    this.isNeededById.set(id, isNeeded);
    return isNeeded;
  }

  /** Whether a record was removed along with one that it needs, and that one is back. */
  private isBackWithOwner(version: Version): boolean {
    const isSameRemoval = ({ path, stamp }: LostValue) =>
      path === REMOVAL_PATH && isSameStamp(stamp, version.removal);
    return this.needsOf(version).some(
      ({ id }) => this.lostValuesOf(id).some(isSameRemoval) && this.isWanted(id),
    );
  }

  /** Keeps the dependants current, and returns the ids of the changed records and of those that may have come or gone. */
  private noteChanges(changes: readonly EntryChange[]): Set<string> {
    this.isNeededById.clear();
    const affected = new Set(changes.map(({ id }) => id));
    const needed = new Set<string>();
    for (const { id, before, after } of changes) {
      for (const reference of this.needsOf(before.merged)) {
        this.dependants.get(keyOfReference(reference))?.delete(id);
        needed.add(reference.id);
      }
      for (const reference of this.needsOf(after.merged)) {
        const key = keyOfReference(reference);
        this.dependants.set(key, (this.dependants.get(key) ?? new Set<string>()).add(id));
        needed.add(reference.id);
      }
    }
    for (const { before, after } of changes) {
      const versions = [before.merged, after.merged].filter((version) => version !== undefined);
      const hasRemoval = versions.some(({ removal, lost }) => removal ?? lost);
      if (hasRemoval) for (const id of this.dependantsOf(itemAt(versions, 0))) affected.add(id);
    }
    // This loop also visits the ids that it adds.
    for (const id of needed) {
      const version = this.versionOf(id);
      if (!version?.removal) continue;
      for (const other of [id, ...this.dependantsOf(version)]) affected.add(other);
      for (const reference of this.needsOf(version)) needed.add(reference.id);
    }
    return affected;
  }
}

/** Reads the records of a document once, and leaves the document as it is. */
export function readRecords(doc: Y.Doc, registry: ReviewRegistry): Records {
  const copy = new Y.Doc();
  let ids: string[] = [];
  const stored = new StoredRecords(copy, registry, (changed) => {
    ids = [...changed];
  });
  Y.applyUpdate(copy, Y.encodeStateAsUpdate(doc));
  return recordsById(ids.flatMap((id) => stored.get(id) ?? []));
}
