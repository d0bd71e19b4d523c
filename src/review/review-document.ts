import { batch, signal } from '@preact/signals-core';
import * as Y from 'yjs';
import { derivedUuid } from '../ifc/global-id';
import { parseRecord, withChanges, type Changes, type Records, type ReviewRecord } from './records';

/** A review's records in a Yjs document, with this person's undo history. It knows nothing of models. */
export class ReviewDocument {
  readonly canUndo = signal(false);
  readonly canRedo = signal(false);
  readonly records = signal<Records>(new Map());
  private readonly doc = new Y.Doc();
  private readonly stored = this.doc.getMap<unknown>('records');
  private readonly history = new Y.UndoManager(this.stored, {
    captureTimeout: 0,
    trackedOrigins: new Set([this]),
  });

  constructor() {
    this.stored.observe(({ keysChanged }) => {
      const changes = new Map([...(keysChanged as Set<string>)].map((id) => [id, this.read(id)]));
      this.records.value = withChanges(this.records.peek(), changes);
    });
  }

  /** One transaction, and one undo step. */
  write(changes: Changes): void {
    this.step(() =>
      this.doc.transact(() => {
        for (const [id, record] of changes) {
          if (record) this.stored.set(id, record);
          else this.stored.delete(id);
        }
      }, this),
    );
  }

  together<Result>(work: () => Result): Result {
    const { history } = this;
    const [depth, outer] = [history.undoStack.length, history.captureTimeout];
    if (outer === 0) history.stopCapturing();
    history.captureTimeout = Infinity;
    try {
      return batch(work);
    } catch (error) {
      if (outer === 0 && history.undoStack.length > depth)
        this.step(() => (history.undo(), history.clear(false, true)));
      throw error;
    } finally {
      history.captureTimeout = outer;
    }
  }

  undo(): void {
    this.step(() => this.history.undo());
  }

  redo(): void {
    this.step(() => this.history.redo());
  }

  /** The whole review as one Yjs update. */
  encode(): Uint8Array {
    return Y.encodeStateAsUpdate(this.doc);
  }

  /** Adds what another copy of the review holds. That is no undo step. */
  merge(update: Uint8Array): void {
    Y.applyUpdate(this.doc, update);
  }

  /**
   * Adds records that came with the model. Every copy of the review adds the very same Yjs items, so however
   * often this is done, they are there once, and one that has been changed or removed stays so.
   */
  adopt(records: readonly ReviewRecord[]): void {
    if (records.length === 0) return;
    const seed = new Y.Doc();
    seed.clientID = parseInt(derivedUuid(JSON.stringify(records)).slice(0, 8), 16);
    for (const record of records) seed.getMap('records').set(record.id, record);
    this.merge(Y.encodeStateAsUpdate(seed));
  }

  /** Calls back after each command, undo and redo that changed something. */
  onEdit(listener: () => void): void {
    this.doc.on('update', (_update, origin) => {
      if (origin === this || origin === this.history) listener();
    });
  }

  private step(change: () => void): void {
    batch(() => {
      change();
      this.canUndo.value = this.history.canUndo();
      this.canRedo.value = this.history.canRedo();
    });
  }

  /** A record that does not fit the schema stays in the document, but nothing else sees it. */
  private read(id: string): ReviewRecord | undefined {
    const record = parseRecord(this.stored.get(id));
    return record?.id === id ? record : undefined;
  }
}
