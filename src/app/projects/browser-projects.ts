import { REVIEW_REGISTRY } from '../../features';
import {
  folderOfProject,
  ProjectFolder,
  type ProjectListing,
  type ProjectReview,
} from '../../features/projects';
import { parseSavedUpdate, type SavedUpdate } from '../../review/storage/saved-update';
import { UpdateLog } from '../../review/storage/update-log';
import { BrowserFiles } from '../storage/browser-files';
import { oldAutosaveSlots, readOldAutosave } from '../storage/release-1-autosaves';
import { compactInWorker } from '../workers/compaction-thread';

/** A guest's copy of a walkthrough's review has such a slot. Any other slot is a project's id. */
export const isSeatSlot = (slot: string): boolean => slot.startsWith('seat ');

export const folderOfSlot = (slot: string): string =>
  isSeatSlot(slot) ? `seats/${slot}` : folderOfProject(slot);

/** The projects in this browser, with the reviews that release 1 left there and those of guests. */
export class BrowserProjects extends ProjectFolder {
  constructor(override readonly files = new BrowserFiles()) {
    super(files, REVIEW_REGISTRY, compactInWorker);
  }

  override async list(): Promise<ProjectListing> {
    const listing = await super.list();
    const listed = new Set([...listing.projects, ...listing.unreadable].map(({ id }) => id));
    const stranded = (await oldAutosaveSlots()).filter((slot) => !isSeatSlot(slot) && !listed.has(slot));
    if (stranded.length === 0) return listing;
    const { adoptAutosaves } = await import('./migrate-autosaves');
    const adopted = await adoptAutosaves(stranded, this);
    return {
      projects: [...listing.projects, ...adopted.projects],
      unreadable: [...listing.unreadable, ...adopted.unreadable],
    };
  }

  override reviewOf(slot: string): ProjectReview {
    const review = isSeatSlot(slot) ? this.seatReviewOf(slot) : super.reviewOf(slot);
    let isMigrated = false;
    const read = async () => {
      const unmigrated = isMigrated ? [] : await this.migrate(slot);
      const saved = await review.read();
      isMigrated = true;
      return [...unmigrated, ...saved];
    };
    return { ...review, read };
  }

  /** Gives release 1's autosave itself if there is no room to copy it, so that it opens all the same. */
  private async migrate(slot: string): Promise<SavedUpdate[]> {
    const stored = await readOldAutosave(slot);
    if (stored === undefined) return [];
    const saved = parseSavedUpdate(stored);
    const { migrateAutosave } = await import('./migrate-autosaves');
    return migrateAutosave(saved, this.files, folderOfSlot(slot)).then(
      () => [],
      () => [saved],
    );
  }

  private seatReviewOf(slot: string): ProjectReview {
    const log = new UpdateLog(this.files, folderOfSlot(slot));
    const append: ProjectReview['append'] = async (saved) => {
      await log.append(saved);
      void this.compactIfNeeded(folderOfSlot(slot));
    };
    return { damaged: log.damaged, read: () => log.read(), append };
  }
}
