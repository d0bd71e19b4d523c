import { batch, computed, signal, type ReadonlySignal } from '@preact/signals-core';
import * as Y from 'yjs';
import type { Model } from '../model/model';
import { changesFor } from './changes';
import { parseCommand, type Command } from './commands';
import { reviewRecord, withChanges, type Changes, type Records, type ReviewRecord } from './records';

/** What people did to the models. It changes only by commands, each of which is one undo step. */
export class Review {
  readonly canUndo = signal(false);
  readonly canRedo = signal(false);
  /** What is stored. */
  readonly records = signal<Records>(new Map());
  /** What is shown: the stored records with any preview on top. */
  readonly shown: ReadonlySignal<Records>;
  private readonly previewed = signal<Changes | undefined>(undefined);
  private readonly doc = new Y.Doc();
  private readonly stored = this.doc.getMap<unknown>('records');
  private readonly history = new Y.UndoManager(this.stored, {
    captureTimeout: 0,
    trackedOrigins: new Set([this]),
  });

  constructor(readonly models: readonly Model[]) {
    this.shown = computed(() => {
      const changes = this.previewed.value;
      return changes ? withChanges(this.records.value, changes) : this.records.value;
    });
    this.stored.observe(({ keysChanged }) => {
      const changes = new Map([...(keysChanged as Set<string>)].map((id) => [id, this.read(id)]));
      this.records.value = withChanges(this.records.peek(), changes);
    });
  }

  /** Validates plain JSON and applies it. A refused command changes nothing. */
  run(json: unknown): void {
    const changes = changesFor(parseCommand(json), this.records.peek(), this.models);
    this.step(() =>
      this.doc.transact(() => {
        for (const [id, record] of changes) {
          if (record) this.stored.set(id, record);
          else this.stored.delete(id);
        }
      }, this),
    );
  }

  /** Shows what a command would do without storing it, until the next call. */
  preview(command: Command | undefined): void {
    this.previewed.value = command && changesFor(command, this.records.peek(), this.models);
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
    const record = reviewRecord.safeParse(this.stored.get(id)).data;
    return record?.id === id ? record : undefined;
  }
}
