import { createStore, get } from 'idb-keyval';
import type { FileStore } from '../../review/storage/file-store';
import { parseSavedUpdate } from '../../review/storage/saved-update';
import { UpdateLog } from '../../review/storage/update-log';

/** Release 1 stored each review whole, under the key of its first model or the id of a seat. This is only read. */
const oldStore = () => createStore('sitewalk-reviews', 'reviews');

/** Copies release 1's autosave into the log in a folder. It does so again if a page of release 1 has saved since. */
export async function migrateAutosave(slot: string, files: FileStore, folder: string): Promise<void> {
  const stored = await get<unknown>(slot, oldStore());
  if (stored === undefined) return;
  const saved = parseSavedUpdate(stored);
  const marker = `${folder}/release-1/${saved.update.length}-${saved.personal?.length ?? 0}`;
  if (await files.read(marker)) return;
  await new UpdateLog(files, folder).append(saved);
  await files.write(marker, new Uint8Array());
}
