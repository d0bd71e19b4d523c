import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as Y from 'yjs';
import { markHandled } from '../../ifc/mark-handled';
import { HttpError } from '../http-error';
import { randomHex, sha256Hex } from '../secrets';
import { listFolder, unlessMissing, writeDurably } from './disk';

const MAX_FILES = 64;
/** A file joins a merge if it is at most this many times as large as the smaller files together. */
const MERGE_RATIO = 2;

/** A file's name holds this checksum of its content. */
const checksumOf = (update: Uint8Array) => sha256Hex(update).slice(0, 12);

/**
 * A review on disk, as one file for each Yjs update. Updates can be applied in any order and any number of
 * times, so several servers add and merge files without locks.
 */
export class ReviewLog {
  /** The size of each file whose content the document has, by name. */
  private readonly appliedFiles = new Map<string, number>();
  private compaction: Promise<void> | undefined;

  constructor(
    private readonly folder: string,
    private readonly document: Y.Doc,
  ) {}

  /** In bytes. */
  get size(): number {
    return [...this.appliedFiles.values()].reduce((sum, size) => sum + size, 0);
  }

  /** Applies the files that the document lacks, such as those that other servers have written. */
  async catchUp(): Promise<void> {
    const updates = new Map<string, Uint8Array>();
    let isComplete = false;
    while (!isComplete) isComplete = await this.readNewFiles(updates);
    if (updates.size === 0) return;
    // The largest file is the merged past, on which the others build.
    const largestFirst = [...updates.values()].sort((a, b) => b.length - a.length);
    // In one transaction, nobody sees a change without those that came before it.
    const applyAll = () => largestFirst.forEach((update) => Y.applyUpdate(this.document, update));
    Y.transact(this.document, applyAll, null, false);
    for (const [name, update] of updates) this.appliedFiles.set(name, update.length);
  }

  /** The document gets the update only once it is on disk, so nobody ever sees what could still be lost. */
  async append(update: Uint8Array, origin?: unknown): Promise<void> {
    const name = await this.write(update);
    Y.applyUpdate(this.document, update, origin);
    this.appliedFiles.set(name, update.length);
    if (this.appliedFiles.size > MAX_FILES) this.compactInBackground();
  }

  /** Rewrites the review as one file, which leaves out the content of whatever has been deleted. */
  async compact(): Promise<void> {
    await this.settled();
    await this.replace([...this.appliedFiles.keys()], Y.encodeStateAsUpdate(this.document));
  }

  /** Resolves when no merge is under way in the background. */
  async settled(): Promise<void> {
    await this.compaction?.catch(() => undefined);
  }

  /** Returns false if a file has vanished, since it was then merged into one that is not listed yet. */
  private async readNewFiles(updates: Map<string, Uint8Array>): Promise<boolean> {
    const namesBefore = [...this.appliedFiles.keys()];
    const names = new Set(await listFolder(this.folder));
    for (const name of namesBefore) {
      if (!names.has(name)) this.appliedFiles.delete(name);
    }
    for (const name of names) {
      if (!name.endsWith('.yjs') || this.appliedFiles.has(name) || updates.has(name)) continue;
      const update = await this.read(name);
      if (!update) return false;
      updates.set(name, update);
    }
    return true;
  }

  /** If merging fails, the files stay as they are. */
  private compactInBackground(): void {
    this.compaction ??= markHandled(
      this.mergeSmallFiles().finally(() => {
        this.compaction = undefined;
      }),
    );
  }

  /** A large file is rewritten only when the small ones have grown to match it, so the cost follows the changes. */
  private async mergeSmallFiles(): Promise<void> {
    const smallestFirst = [...this.appliedFiles].sort(([, a], [, b]) => a - b);
    const names = [];
    let total = 0;
    for (const [name, size] of smallestFirst) {
      if (names.length >= MAX_FILES / 2 && size > MERGE_RATIO * total) break;
      names.push(name);
      total += size;
    }
    if (names.length === smallestFirst.length) {
      return this.replace(names, Y.encodeStateAsUpdate(this.document));
    }
    const updates = [];
    for (const name of names) {
      const update = await this.read(name);
      // Another server is merging the same files.
      if (!update) return;
      updates.push(update);
    }
    await this.replace(names, Y.mergeUpdates(updates));
  }

  private async replace(oldNames: readonly string[], merged: Uint8Array): Promise<void> {
    this.appliedFiles.set(await this.write(merged), merged.length);
    for (const name of oldNames) {
      await rm(join(this.folder, name), { force: true });
      this.appliedFiles.delete(name);
    }
  }

  private async read(name: string): Promise<Uint8Array | undefined> {
    const update = await unlessMissing(readFile(join(this.folder, name)));
    if (!update || name.includes(checksumOf(update))) return update;
    throw new HttpError(
      409,
      `the review’s file ${name} is damaged, and was left untouched. Restore it from a backup`,
    );
  }

  /** Returns the new file's name. */
  private async write(update: Uint8Array): Promise<string> {
    const name = `${Date.now()}-${randomHex(4)}-${checksumOf(update)}.yjs`;
    await writeDurably(join(this.folder, name), update);
    return name;
  }
}
