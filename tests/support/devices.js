import { blobWriter } from '../../src/app/projects/review-blobs';
import { createReviewDocument } from '../../src/features';
import { Walkthrough } from '../../src/features/collaboration/client/walkthrough';
import { Autosave } from '../../src/review/storage/autosave';
import { UpdateLog } from '../../src/review/storage/update-log';
import { memoryFiles } from './memory-files.js';
import { openSample } from './reviewer.js';
import { apiOf } from './rooms.js';

/** A browser profile: a seat, and storage that its tabs share. Each write first waits for `delay`. */
export class Device {
  constructor(seat, delay = () => undefined) {
    this.seat = seat;
    this.delay = delay;
    this.files = memoryFiles();
  }

  /** A write is lost if its tab has closed by the time that it would happen. */
  autosaveFor(document, isClosed = () => false) {
    const write = async (path, bytes) => {
      await this.delay();
      if (isClosed()) throw new Error('the tab has closed');
      await this.files.write(path, bytes);
    };
    const log = new UpdateLog({ ...this.files, write }, 'review');
    const writeBlobs = blobWriter(document.blobs, (hash, bytes) => write(`blobs/${hash}`, bytes));
    document.blobs.addSource((hash) => this.files.read(`blobs/${hash}`));
    return new Autosave(document, {
      read: () => log.read(),
      append: (saved) => writeBlobs().then(() => log.append(saved)),
    });
  }

  compact() {
    return new UpdateLog(this.files, 'review').compact();
  }
}

/** A tab in a walkthrough, made of the page's own document, autosave and client. */
export class Tab {
  constructor(device, cable) {
    this.device = device;
    this.seat = device.seat;
    this.cable = cable;
  }

  get records() {
    return this.document.records.value;
  }

  /** Loads the page, or reloads it without waiting for anything to be saved. */
  async load() {
    this.close();
    const page = { isClosed: false };
    const { id, name, role, key } = this.seat;
    this.page = page;
    this.changes = [];
    this.document = createReviewDocument();
    this.document.takeSeat({ id, name, role });
    this.autosave = this.device.autosaveFor(this.document, () => page.isClosed);
    await this.autosave.restore();
    this.reviewer = await openSample(this.document);
    this.walkthrough = new Walkthrough(
      apiOf(this.cable, key),
      this.document,
      this.reviewer.presence,
      () => {},
    );
    this.autosave.state.subscribe(() => this.noteAcknowledgements(page));
    this.walkthrough.review.state.subscribe(() => this.noteAcknowledgements(page));
  }

  run(command) {
    this.reviewer.run(command);
  }

  /** Sets `isOnDevice` and `isOnServer` on the object, as soon as the page says that its work is saved there. */
  track(change) {
    this.changes.push(change);
    this.noteAcknowledgements(this.page);
  }

  noteAcknowledgements(page) {
    if (page.isClosed) return;
    for (const change of this.changes) {
      change.isOnDevice ||= this.autosave.state.peek().kind === 'saved';
      change.isOnServer ||= this.walkthrough.review.state.peek().kind === 'saved';
    }
  }

  close() {
    if (!this.page || this.page.isClosed) return;
    this.page.isClosed = true;
    this.autosave.close();
    this.walkthrough.close();
    this.reviewer.workspace.close();
  }
}
