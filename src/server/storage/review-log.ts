import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as Y from 'yjs';
import { Refusal } from '../http/http';
import { hashOf, namesIn, randomHex, unlessMissing, writeDurably } from './disk';

const MOST_FILES = 100;

/**
 * A room's review on disk: Yjs updates, a file each. They can be applied in any order and any number of times, so
 * several servers add and merge files without locks.
 */
export class ReviewLog {
  /** The sizes of the files whose content the document has. */
  private readonly known = new Map<string, number>();

  constructor(
    private readonly folder: string,
    private readonly document: Y.Doc,
  ) {}

  get size(): number {
    return [...this.known.values()].reduce((sum, size) => sum + size, 0);
  }

  /** Takes in what other servers have written. */
  async catchUp(): Promise<void> {
    const names = new Set(await namesIn(this.folder));
    for (const name of this.known.keys()) if (!names.has(name)) this.known.delete(name);
    for (const name of [...names].filter((each) => each.endsWith('.yjs') && !this.known.has(each))) {
      const update = await unlessMissing(readFile(join(this.folder, name)));
      // It has just been merged into a file that is not listed yet.
      if (!update) return this.catchUp();
      if (!name.includes(checkOf(update)))
        throw new Refusal(
          409,
          `the review’s file ${name} is damaged, and was left untouched. Restore it from a backup`,
        );
      Y.applyUpdate(this.document, update);
      this.known.set(name, update.length);
    }
  }

  /** The document gets the update only once it is on disk, so nobody ever sees what could still be lost. */
  async add(update: Uint8Array): Promise<void> {
    await this.write(update);
    Y.applyUpdate(this.document, update);
    // If this fails, the files stay as they are.
    if (this.known.size > MOST_FILES) await this.merge().catch(() => undefined);
  }

  async merge(): Promise<void> {
    const earlier = [...this.known.keys()];
    if (earlier.length < 2) return;
    await this.write(Y.encodeStateAsUpdate(this.document));
    for (const name of earlier) {
      await rm(join(this.folder, name), { force: true });
      this.known.delete(name);
    }
  }

  private async write(update: Uint8Array): Promise<void> {
    const name = `${Date.now()}-${randomHex(4)}-${checkOf(update)}.yjs`;
    await writeDurably(join(this.folder, name), update);
    this.known.set(name, update.length);
  }
}

const checkOf = (update: Uint8Array) => hashOf(update).slice(0, 12);
