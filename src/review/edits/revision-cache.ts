import type { Element } from '../../model/element';
import type { LoadedModel } from '../../model/model';
import { type Edit, type Records, recordsOfType } from '../records';
import type { ReviewRegistry } from '../registry';
import { Replay } from './replay';
import { Revision } from './revision';

const CACHE_SIZE = 4;

/** Gives the revision for any records. It continues from a cached one, so each step of a drag replays only one edit. */
export class RevisionCache {
  /** The revision with no edits. */
  readonly original: Revision;
  private readonly pool = new Map<string, Element>();
  /** The most recently used revision comes first. */
  private recent: Revision[] = [];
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
    const edits = recordsOfType(records, ...this.registry.editTypes);
    // The base is the cached revision whose edits are the longest prefix of these.
    const base = this.recent
      .filter((revision) => revision.edits.every((edit, i) => edit === edits[i]))
      .reduce((a, b) => (b.edits.length > a.edits.length ? b : a), this.original);
    const revision = base.edits.length === edits.length ? base : this.replayOnto(base, edits);
    this.recent = [...new Set([revision, base, ...this.recent])].slice(0, CACHE_SIZE);
    return revision;
  }

  private replayOnto(base: Revision, edits: readonly Edit[]): Revision {
    const replay = new Replay(base, edits, this.pool);
    for (const edit of edits.slice(base.edits.length))
      this.registry.definitions.get(edit.type)?.replay?.(edit, replay);
    return replay.revision;
  }
}
