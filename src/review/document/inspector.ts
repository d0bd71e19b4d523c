import * as Y from 'yjs';
import { InputError } from '../../ifc/input-error';
import type { ReviewRecord } from '../records';
import type { ReviewRegistry } from '../registry';
import { mayEdit, type Seat, whyForbidden } from '../roles';
import { BlobStore } from '../storage/blob-store';
import { changedPaths, fieldNamesOf, fieldsOf } from './fields';
import { versionsOf, wholeRecordsOf } from './layout';
import { type EntryChange, type StoredEntry, StoredVersions } from './stored-versions';
import { rulesOf } from './version';

/** What an update did to one record. `before` and `after` are merged from all its versions. */
export interface RecordChange {
  readonly id: string;
  readonly before: ReviewRecord | undefined;
  readonly after: ReviewRecord | undefined;
  /** The names of the fields that differ. */
  readonly fields: readonly string[];
  /** Every valid version that was or is stored, since one that loses a merge today may win one later. */
  readonly versions: readonly ReviewRecord[];
  readonly wasMalformed: boolean;
  readonly isMalformed: boolean;
}

export interface InspectedUpdate {
  /** The part of the update that was new. */
  readonly delta: Uint8Array | undefined;
  readonly changes: readonly RecordChange[];
  /** The pictures and attachments that were taken out of records of format 2, by their hashes. */
  readonly blobs: ReadonlyMap<string, Uint8Array>;
}

/** Applies updates to a trial copy of a review, and says what each changes. The cost follows the change. */
export class UpdateInspector {
  /** The creation time of the newest record so far. */
  latestTime = 0;
  /** What the update under inspection has done so far. */
  private current: { changes: RecordChange[]; blobs: BlobStore } | undefined;

  constructor(
    private readonly copy: Y.Doc,
    private readonly registry: ReviewRegistry,
  ) {
    const versions = new StoredVersions(copy, registry, {
      addBlob: (bytes) => (this.current?.blobs ?? new BlobStore()).add(bytes),
      onChange: (changes) => this.noteChanges(changes),
    });
    this.noteChanges(versions.initial);
  }

  /** If this throws, or the update is refused, the copy has it all the same and must not be used again. */
  apply(update: Uint8Array): InspectedUpdate {
    const { copy } = this;
    const current = { changes: [], blobs: new BlobStore() };
    let delta: Uint8Array | undefined;
    const onUpdate = (applied: Uint8Array) => {
      delta = applied;
    };
    const rootCount = copy.share.size;
    this.current = current;
    copy.on('update', onUpdate);
    try {
      Y.applyUpdate(copy, update);
    } finally {
      copy.off('update', onUpdate);
      this.current = undefined;
    }
    const hasListItems = [wholeRecordsOf(copy), versionsOf(copy)].some((map) => map._start !== null);
    if (hasListItems || copy.share.size > rootCount)
      throw new InputError('a review holds nothing but records');
    return { delta, changes: current.changes, blobs: current.blobs.held };
  }

  private noteChanges(changes: readonly EntryChange[]): void {
    for (const change of changes) {
      for (const { created } of change.after.records) this.latestTime = Math.max(this.latestTime, created);
      this.current?.changes.push(this.describe(change));
    }
  }

  private describe(change: EntryChange): RecordChange {
    const before = recordIn(change.before);
    const after = recordIn(change.after);
    const either = after ?? before;
    const rules = either && (before ?? either).type === either.type ? rulesOf(this.registry, either) : {};
    const paths = changedPaths(fieldsOf(before ?? {}, rules), fieldsOf(after ?? {}, rules), rules);
    return {
      id: change.id,
      before,
      after,
      fields: [...new Set(paths.flatMap(fieldNamesOf))],
      versions: [...change.before.records, ...change.after.records],
      wasMalformed: change.before.isMalformed,
      isMalformed: change.after.isMalformed,
    };
  }
}

const recordIn = ({ merged }: StoredEntry) => (merged?.removal ? undefined : merged?.record);

/** Says why a person may not make these changes, or returns undefined if they may. The schema holds for every role. */
export function whyRefused(
  registry: ReviewRegistry,
  seat: Seat,
  changes: readonly RecordChange[],
): string | undefined {
  if (seat.role === 'viewer') return whyForbidden(registry, seat, undefined, undefined);
  for (const { versions, wasMalformed, isMalformed } of changes) {
    if (isMalformed || (wasMalformed && !mayEdit(seat.role))) return 'a record is malformed';
    const reason = versions.map((record) => whyForbidden(registry, seat, record, undefined)).find(Boolean);
    if (reason) return reason;
  }
  return undefined;
}
