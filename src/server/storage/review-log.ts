import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as Y from 'yjs';
import { HttpError } from '../http-error';
import { randomHex, sha256Hex } from '../secrets';
import { listFolder, unlessMissing, writeDurably } from './disk';

const MAX_FILES = 100;

/** A file's name holds this checksum of its content. */
const checksumOf = (update: Uint8Array) => sha256Hex(update).slice(0, 12);

/**
 * A room's review on disk, as one file for each Yjs update. Updates can be applied in any order and any number of
 * times, so several servers add and merge files without locks.
 */
export class ReviewLog {
  /** The size of each file whose content the document has, by name. */
  private readonly appliedFiles = new Map<string, number>();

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
    const names = new Set(await listFolder(this.folder));
    for (const name of this.appliedFiles.keys()) {
      if (!names.has(name)) this.appliedFiles.delete(name);
    }
    const newNames = [...names].filter((name) => name.endsWith('.yjs') && !this.appliedFiles.has(name));
    for (const name of newNames) {
      const update = await unlessMissing(readFile(join(this.folder, name)));
      // A file that has vanished was just merged into one that is not listed yet.
      if (!update) return this.catchUp();
      if (!name.includes(checksumOf(update))) {
        throw new HttpError(
          409,
          `the review’s file ${name} is damaged, and was left untouched. Restore it from a backup`,
        );
      }
      Y.applyUpdate(this.document, update);
      this.appliedFiles.set(name, update.length);
    }
  }

  /** The document gets the update only once it is on disk, so nobody ever sees what could still be lost. */
  async append(update: Uint8Array): Promise<void> {
    await this.write(update);
    Y.applyUpdate(this.document, update);
    // If compacting fails, the files stay as they are.
    if (this.appliedFiles.size > MAX_FILES) await this.compact().catch(() => undefined);
  }

  /** Merges the applied files into one. */
  async compact(): Promise<void> {
    const oldNames = [...this.appliedFiles.keys()];
    if (oldNames.length < 2) return;
    await this.write(Y.encodeStateAsUpdate(this.document));
    for (const name of oldNames) {
      await rm(join(this.folder, name), { force: true });
      this.appliedFiles.delete(name);
    }
  }

  private async write(update: Uint8Array): Promise<void> {
    const name = `${Date.now()}-${randomHex(4)}-${checksumOf(update)}.yjs`;
    await writeDurably(join(this.folder, name), update);
    this.appliedFiles.set(name, update.length);
  }
}
