import { createStore, del, entries, get, set, update } from 'idb-keyval';
import type { ReviewSlot } from '../review/autosave';

const MOST_KEPT_FILES = 8;

const reviews = () => createStore('sitewalk-reviews', 'reviews');
const files = () => createStore('sitewalk-files', 'files');

interface KeptFile {
  readonly file: Blob;
  readonly opened: number;
}

/** The place for the review of a model. Reviews are never dropped to make room. */
export function reviewSlot(modelKey: string): ReviewSlot {
  const store = reviews();
  return {
    read: async () => get<unknown>(modelKey, store),
    update: async (change) => update(modelKey, change, store),
  };
}

export async function keptFile(modelKey: string): Promise<Blob | undefined> {
  return (await get<KeptFile>(modelKey, files()))?.file;
}

/** Keeps files that came from disk, which a page cannot open again by itself. The oldest make room. */
export async function keepFiles(opened: ReadonlyMap<string, Blob>): Promise<void> {
  const store = files();
  const others = (await entries<string, KeptFile>(store)).filter(([key]) => !opened.has(key));
  others.sort(([, a], [, b]) => b.opened - a.opened);
  for (const [key] of others.slice(Math.max(0, MOST_KEPT_FILES - opened.size))) await del(key, store);
  for (const [key, file] of opened) await set(key, { file, opened: Date.now() } satisfies KeptFile, store);
}
