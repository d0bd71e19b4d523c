import type { ReviewStore } from '../../review/storage/autosave';
import type { SavedUpdate } from '../../review/storage/saved-update';
import { UpdateLog } from '../../review/storage/update-log';
import { compactInWorker } from '../workers/compaction-thread';
import { BrowserFiles } from './browser-files';
import { migrateAutosave } from './release-1-autosaves';

/** A guest's copy of a walkthrough's review has a slot that starts with this. Any other slot is a project's id. */
const SEAT_SLOT = 'seat ';

/** One review in this browser's storage. */
export class BrowserReview implements ReviewStore {
  private readonly files = new BrowserFiles();
  private readonly folder: string;
  private readonly log: UpdateLog;
  private isMigrated = false;
  private isCompacting = false;

  constructor(private readonly slot: string) {
    this.folder = slot.startsWith(SEAT_SLOT) ? `seats/${slot}` : `projects/${slot}`;
    this.log = new UpdateLog(this.files, this.folder);
  }

  async read(): Promise<SavedUpdate[]> {
    if (!this.isMigrated) await migrateAutosave(this.slot, this.files, this.folder);
    this.isMigrated = true;
    return this.log.read();
  }

  async append(saved: SavedUpdate): Promise<void> {
    await this.log.append(saved);
    void this.compactIfNeeded();
  }

  private async compactIfNeeded(): Promise<void> {
    if (this.isCompacting) return;
    this.isCompacting = true;
    try {
      if (await this.log.needsCompacting()) await compactInWorker(this.folder);
    } catch {
      // The log stays as it is, and the next save tries again.
    }
    this.isCompacting = false;
  }
}
