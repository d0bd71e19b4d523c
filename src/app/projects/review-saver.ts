import { computed, effect, signal } from '@preact/signals-core';
import type { ProjectReview } from '../../features/projects';
import type { ReviewDocument } from '../../review/review-document';
import { Autosave, type ReviewStore, type SaveState } from '../../review/storage/autosave';
import { BrowserProjects, folderOfSlot, isSeatSlot } from './browser-projects';
import { blobWriter, BrowserBlobs } from './review-blobs';
import { hasDataFolder, ServerProjects } from './server-projects';
import { markUnsent } from './unsent-marks';

/** In milliseconds. Another browser or another `sitewalk` may be writing to the same data folder. */
const POLL_INTERVAL = 3000;

/** Saves a review in this browser and, where the page has one, in the data folder. Each makes up for what the other lacks. */
export class ReviewSaver {
  readonly state = computed((): SaveState => {
    const state = combined(this.inBrowser.state.value, this.onDisk?.state.value);
    return state.kind === 'saved' && this.otherSaves.value > 0 ? { kind: 'saving' } : state;
  });
  /** Whether anybody has added to the review. Until then nothing of it is stored. */
  readonly hasWork = signal(false);
  /** Whether a save has failed in either place, and has not succeeded since. */
  readonly isBehind = computed(() => this.autosaves.some(({ state }) => state.value.kind === 'failed'));
  private readonly inBrowser: Autosave;
  private readonly onDisk: Autosave | undefined;
  private readonly autosaves: readonly Autosave[];
  private readonly reviews: ProjectReview[] = [];
  private readonly otherSaves = signal(0);
  private otherTabs: BroadcastChannel | undefined;

  constructor(
    private readonly slot: string,
    document: ReviewDocument,
  ) {
    const browser = new BrowserProjects();
    const blobs = new BrowserBlobs(document.blobs, browser.files, `${folderOfSlot(slot)}/blobs`);
    const local = this.storeFor(browser.reviewOf(slot), blobWriter(document.blobs, blobs.write));
    this.inBrowser = new Autosave(document, {
      read: () => local.read().finally(() => blobs.refresh().catch(() => undefined)),
      append: (saved) => local.append(saved).then(() => this.otherTabs?.postMessage('saved')),
    });
    if (hasDataFolder() && !isSeatSlot(slot)) {
      const server = new ServerProjects();
      const writeBlobs = blobWriter(document.blobs, (hash, bytes) =>
        server.writeFile(slot, 'blobs', hash, bytes),
      );
      blobs.fallBackOn(server, slot);
      this.onDisk = new Autosave(document, this.storeFor(server.reviewOf(slot), writeBlobs));
      this.markWhileUnsent(this.onDisk);
    }
    this.autosaves = this.onDisk ? [this.inBrowser, this.onDisk] : [this.inBrowser];
    document.onEdit(() => {
      this.hasWork.value = true;
    });
  }

  /** Whether closing the page now would lose something. */
  get hasUnsavedWork(): boolean {
    return this.hasWork.peek() && this.autosaves.every(({ hasUnsavedWork }) => hasUnsavedWork);
  }

  /** Says what is wrong with the stored review, where the save state does not. */
  get problem(): string | undefined {
    const damaged = this.reviews.flatMap((review) => [...review.damaged]);
    if (damaged.length > 0)
      return `a part of the saved review is damaged, and was left untouched (${damaged[0]}). The rest was opened`;
    const state = this.inBrowser.state.peek();
    return this.onDisk && state.kind === 'failed' ? `in this browser, ${state.cause}` : undefined;
  }

  /** Merges what has been stored since the last call. */
  async restore(): Promise<void> {
    for (const autosave of this.autosaves) await autosave.restore();
    // This makes the offline copy of what came from the data folder.
    if (this.hasWork.peek()) void this.inBrowser.flush();
  }

  async flush(): Promise<void> {
    await Promise.all(this.autosaves.map((autosave) => autosave.flush()));
  }

  /** Shows the review as being saved until something that belongs with it is. */
  async whileSaving(work: Promise<void>): Promise<void> {
    this.otherSaves.value = this.otherSaves.peek() + 1;
    await work.finally(() => {
      this.otherSaves.value--;
    });
  }

  /** Shows what other tabs and browsers save, as they do. Returns the function that stops that. */
  follow(): () => void {
    const channel = new BroadcastChannel(`sitewalk ${this.slot}`);
    channel.onmessage = () => void this.inBrowser.restore();
    this.otherTabs = channel;
    let isPolling = false;
    const poll = async () => {
      if (isPolling || document.hidden) return;
      isPolling = true;
      await this.onDisk?.restore();
      if (this.hasWork.peek() && !this.isBehind.peek()) await this.inBrowser.flush();
      isPolling = false;
    };
    const timer = this.onDisk && setInterval(() => void poll(), POLL_INTERVAL);
    return () => {
      clearInterval(timer);
      channel.close();
      if (this.otherTabs === channel) this.otherTabs = undefined;
    };
  }

  /** Work that is not saved yet is still tried again. */
  close(): void {
    for (const autosave of this.autosaves) {
      if (!autosave.hasUnsavedWork) autosave.close();
    }
  }

  /** Pictures are stored before the update that names them. */
  private storeFor(review: ProjectReview, writeBlobs: () => Promise<void>): ReviewStore {
    this.reviews.push(review);
    return {
      read: async () => {
        const saved = await review.read();
        if (saved.length > 0) this.hasWork.value = true;
        return saved;
      },
      append: (saved) => writeBlobs().then(() => review.append(saved)),
    };
  }

  private markWhileUnsent({ state }: Autosave): void {
    const isUnsent = computed(() => this.hasWork.value && state.value.kind !== 'saved');
    effect(() => (isUnsent.value ? markUnsent(this.slot) : undefined));
  }
}

function combined(inBrowser: SaveState, onDisk: SaveState | undefined): SaveState {
  if (!onDisk) return inBrowser;
  if (onDisk.kind !== 'failed') return { kind: onDisk.kind, place: 'in the data folder' };
  if (inBrowser.kind === 'failed') return onDisk;
  return { kind: inBrowser.kind, place: `in this browser only: ${onDisk.cause}` };
}
