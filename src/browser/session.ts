import { signal } from '@preact/signals-core';
import { aboutFile, InputError, messageOf } from '../ifc/input-error';
import { Model } from '../model/model';
import type { Notice } from '../panels/context';
import { showInAddress, type ModelRequest } from './model-requests';
import { OpenReview } from './open-review';
import { SourceThread } from './source-thread';
import { keepFiles } from './storage';

export interface Progress {
  readonly text: string;
  /** Undefined until it is known how much there is to do. */
  readonly fraction?: number;
}

interface Source {
  readonly request: ModelRequest;
  readonly file: Blob;
  readonly model: Model;
  readonly thread: SourceThread;
}

const INFO_SHOWN_FOR = 8000;

/** What is open in this tab. If opening something else fails or is cancelled, what was open stays. */
export class Session {
  readonly current = signal<OpenReview | undefined>(undefined);
  readonly progress = signal<Progress | undefined>(undefined);
  readonly notice = signal<Notice | undefined>(undefined);
  /** Settles when the latest opening has ended. It fails only if that leaves nothing open. */
  opening: Promise<void> = Promise.resolve();
  /** The latest review that loaded completely. */
  private complete: OpenReview | undefined;
  private underWay: AbortController | undefined;

  open(requests: readonly ModelRequest[]): void {
    if (requests.length === 0) return;
    this.cancel();
    this.notice.value = undefined;
    const controller = (this.underWay = new AbortController());
    this.opening = this.load(requests, controller.signal).catch((error: unknown) => {
      if (!controller.signal.aborted) {
        this.cancel();
        this.notify({ tone: 'error', text: `${messageOf(error)}.` });
      }
      if (this.underWay) return this.opening;
      if (!this.complete) throw error;
    });
    // The notice has told the person. A script that waits for the opening still sees the failure.
    this.opening.catch(() => undefined);
  }

  cancel(): void {
    this.underWay?.abort(new Error('opening was cancelled'));
    this.underWay = undefined;
    this.progress.value = undefined;
    if (this.current.value !== this.complete) this.current.value?.close();
    this.current.value = this.complete;
  }

  readonly notify = (notice: Notice): void => {
    this.notice.value = notice;
    if (notice.tone === 'error') return;
    setTimeout(() => this.notice.value === notice && (this.notice.value = undefined), INFO_SHOWN_FOR);
  };

  private async load(requests: readonly ModelRequest[], signal: AbortSignal): Promise<void> {
    const sources: Source[] = [];
    for (const request of requests) {
      const source = await this.read(request, signal).catch(failedOn(request));
      if (sources.some(({ model }) => model.key === source.model.key)) source.thread.stop();
      else sources.push(source);
    }
    const review = new OpenReview(new Map(sources.map(({ model, file }) => [model, file])), this.notify);
    await review.autosave.restore();
    for (const source of sources) await this.mesh(source, review, signal).catch(failedOn(source.request));
    if (sources.every(({ model }) => model.solids.length === 0)) {
      throw aboutFile(sources[0]!.model.fileName, new InputError('it holds no geometry that can be shown'));
    }

    this.complete?.close();
    this.complete = review;
    this.underWay = this.progress.value = undefined;
    review.workspace.isLoaded.value = true;
    showInAddress(sources.map(({ request, model }) => ({ request, key: model.key })));
    await this.keep(sources.filter(({ request }) => !request.address));
  }

  private async read(request: ModelRequest, signal: AbortSignal): Promise<Source> {
    this.progress.value = { text: `Reading ${request.fileName}` };
    const file = await request.read(signal);
    signal.throwIfAborted();
    const thread = new SourceThread(file);
    signal.addEventListener('abort', () => thread.stop(signal.reason as Error));
    const { sha256, outline } = await thread.call((reader) => reader.describe());
    return { request, file, thread, model: new Model(request.fileName, sha256, outline) };
  }

  private async mesh({ model, thread }: Source, review: OpenReview, signal: AbortSignal): Promise<void> {
    const expected = model.elements.filter((element) => element.hasBody).length;
    const next = () => thread.call((reader) => reader.nextBodies());
    let done = 0;
    for (let bodies = await next(); bodies;) {
      signal.throwIfAborted();
      // The worker starts on the next batch while this one is taken in.
      const following = next();
      review.workspace.addBodies(model, bodies);
      this.current.value = review;
      done += bodies.length;
      this.progress.value = { text: `Opening ${model.fileName}`, fraction: Math.min(1, done / expected) };
      bodies = await following;
    }
    signal.throwIfAborted();
    // Ending the worker is the only way to give its WASM memory back.
    thread.stop();
  }

  private async keep(sources: readonly Source[]): Promise<void> {
    if (sources.length === 0) return;
    await keepFiles(new Map(sources.map(({ model, file }) => [model.key, file]))).catch(() => {
      const text = 'This browser has no room for a copy of the model. After a reload, open the file again.';
      this.notify({ tone: 'info', text });
    });
  }
}

const failedOn = (request: ModelRequest) => (error: unknown) =>
  Promise.reject(aboutFile(request.fileName, error));
