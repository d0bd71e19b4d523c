import type { Element } from '../../model/element';
import type { LoadedModel } from '../../model/model';
import {
  changesBetween,
  countOfType,
  type Edit,
  oldestFirst,
  type Records,
  recordsById,
  recordsOfType,
} from '../records';
import type { ReviewRegistry } from '../registry';
import { Replay } from './replay';
import { Revision } from './revision';

const CACHE_SIZE = 4;

interface CachedRevision {
  readonly revision: Revision;
  readonly editCount: number;
  readonly lastEdit: Edit | undefined;
  /** The latest records that had exactly its edits. */
  records: Records;
}

/** Gives the revision for any records. It continues from a cached one, so each step of a drag replays only one edit. */
export class RevisionCache {
  /** The revision with no edits. */
  readonly original: Revision;
  private readonly pool = new Map<string, Element>();
  /** The most recently used revision comes first. */
  private recent: CachedRevision[] = [];
  private bodyCount = 0;

  constructor(
    private readonly models: readonly LoadedModel[],
    private readonly registry: ReviewRegistry,
  ) {
    this.original = new Revision(models);
  }

  revise(records: Records): Revision {
    // An element's origin is known only once its body has arrived.
    const bodyCount = this.models.reduce((sum, { solids }) => sum + solids.length, 0);
    if (bodyCount !== this.bodyCount) {
      this.recent = [];
      this.bodyCount = bodyCount;
    }
    // The base is the cached revision whose edits are the longest prefix of these.
    const editCount = countOfType(records, ...this.registry.editTypes);
    const candidates = this.recent.filter((each) => each.editCount <= editCount);
    for (const base of candidates.sort((a, b) => b.editCount - a.editCount)) {
      const edits = this.editsAfter(base, records);
      if (edits) return this.continueFrom(base, edits, records);
    }
    const unedited = { revision: this.original, editCount: 0, lastEdit: undefined, records: recordsById([]) };
    return this.continueFrom(unedited, recordsOfType(records, ...this.registry.editTypes), records);
  }

  /** Gives the edits that follow those of a cached revision, or undefined if the records do not start with those. */
  private editsAfter({ records: earlier, lastEdit }: CachedRevision, records: Records): Edit[] | undefined {
    const edits: Edit[] = [];
    for (const [id, edit] of changesBetween(earlier, records, this.registry.editTypes)) {
      if (!edit || earlier.has(id) || (lastEdit && oldestFirst(edit, lastEdit) < 0)) return undefined;
      edits.push(edit as Edit);
    }
    return edits.sort(oldestFirst);
  }

  private continueFrom(base: CachedRevision, edits: readonly Edit[], records: Records): Revision {
    const cached = edits.length === 0 ? base : this.replayOnto(base, edits, records);
    cached.records = records;
    this.recent = [...new Set([cached, base, ...this.recent])].slice(0, CACHE_SIZE);
    return cached.revision;
  }

  private replayOnto(base: CachedRevision, edits: readonly Edit[], records: Records): CachedRevision {
    const { definitions, editTypes } = this.registry;
    const replay = new Replay(base.revision, () => recordsOfType(records, ...editTypes), this.pool);
    for (const edit of edits) definitions.get(edit.type)?.replay?.(edit, replay);
    return {
      revision: replay.revision,
      editCount: base.editCount + edits.length,
      lastEdit: edits.at(-1),
      records,
    };
  }
}
