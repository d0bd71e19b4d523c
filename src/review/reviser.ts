import type { Element } from '../model/element';
import type { Model } from '../model/model';
import { EDIT_TYPES, recordsOfType, type Records } from './records';
import { Replay } from './replay';
import { Revision } from './revision';

const REMEMBERED = 4;

/** Gives the revision for any records. It goes on from one that it remembers, so a drag replays one edit a step. */
export class Reviser {
  /** With no edits. */
  readonly original: Revision;
  private readonly pool = new Map<string, Element>();
  /** The latest used first. */
  private known: Revision[] = [];
  private bodyCount = 0;

  constructor(private readonly models: readonly Model[]) {
    this.original = new Revision(models);
  }

  revise(records: Records): Revision {
    // An element's origin is known only once its body has arrived.
    const bodyCount = this.models.reduce((sum, { solids }) => sum + solids.length, 0);
    if (bodyCount !== this.bodyCount) {
      this.known = [];
      this.bodyCount = bodyCount;
    }
    const edits = recordsOfType(records, ...EDIT_TYPES);
    const base = this.known
      .filter((revision) => revision.edits.every((edit, i) => edit === edits[i]))
      .reduce((a, b) => (b.edits.length > a.edits.length ? b : a), this.original);
    const revision = base.edits.length === edits.length ? base : new Replay(base, edits, this.pool).revision;
    this.known = [...new Set([revision, base, ...this.known])].slice(0, REMEMBERED);
    return revision;
  }
}
