import type { Element } from '../../model/element';
import type { LoadedModel } from '../../model/model';
import { type Edit, type Records, recordsOfType } from '../records';
import type { ReviewRegistry } from '../registry';
import { Replay } from './replay';
import { Revision } from './revision';

const REMEMBERED = 4;

/** Gives the revision for any records. It goes on from one that it remembers, so a drag replays one edit a step. */
export class RevisionCache {
  /** With no edits. */
  readonly original: Revision;
  private readonly pool = new Map<string, Element>();
  /** The latest used first. */
  private known: Revision[] = [];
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
      this.known = [];
      this.bodyCount = bodyCount;
    }
    const edits = recordsOfType(records, ...this.registry.editTypes);
    const base = this.known
      .filter((revision) => revision.edits.every((edit, i) => edit === edits[i]))
      .reduce((a, b) => (b.edits.length > a.edits.length ? b : a), this.original);
    const revision = base.edits.length === edits.length ? base : this.replayOnto(base, edits);
    this.known = [...new Set([revision, base, ...this.known])].slice(0, REMEMBERED);
    return revision;
  }

  private replayOnto(base: Revision, edits: readonly Edit[]): Revision {
    const replay = new Replay(base, edits, this.pool);
    for (const edit of edits.slice(base.edits.length))
      this.registry.definitions.get(edit.type)?.replay?.(edit, replay);
    return replay.revision;
  }
}
