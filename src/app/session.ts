import { batch, signal } from '@preact/signals-core';
import { streamIn } from '../api/open-headless';
import { Plugins } from '../api/plugins';
import { FEATURES } from '../features';
import { Presence } from '../features/collaboration';
import { dropContext, missingContext, type RecentFile, takeInContext } from '../features/files/ui';
import { aboutFile, InputError, messageOf } from '../ifc/input-error';
import { BODY_NUMBERS } from '../ifc/prepared/batch';
import { quietly } from '../ifc/quietly';
import { Navigation } from '../interaction/navigation/navigation';
import { Settings } from '../interaction/settings';
import type { LoadedModel } from '../model/model';
import type { Notice } from '../ui/notice';
import { type Loading, ModelLoader, type Source } from './loading/model-loader';
import { fromStorage, type ModelRequest, showInAddress } from './loading/model-requests';
import { INTAKES } from './loading/review-imports';
import { OpenReview, type Persistence, persistenceFor, type ReviewHost } from './open-review';
import { readPreference, writePreference } from './storage/preferences';
import { RecentFiles } from './storage/recent-files';
import { WalkthroughLauncher } from './walkthrough/walkthrough-launcher';

export interface Progress {
  readonly text: string;
  /** Undefined until it is known how much there is to do. */
  readonly fraction?: number;
}

interface Plan {
  readonly requests: readonly ModelRequest[];
  /** Given where the review is not the first model's own. */
  readonly persistence?: Persistence;
}

/** In milliseconds. Over a fast network the whole model comes sooner than a part of it could be drawn. */
const SLOW_NETWORK = 1500;
const INFO_SHOWN_FOR = 8000;
/** The next mesher starts up this long after an opening, when the page has had time to draw. */
const WARM_UP_AFTER = 1500;

/** What is open in this tab. If opening something else fails or is cancelled, what was open stays. */
export class Session implements ReviewHost {
  readonly current = signal<OpenReview | undefined>(undefined);
  readonly progress = signal<Progress | undefined>(undefined);
  readonly notice = signal<Notice | undefined>(undefined);
  private readonly copies = new RecentFiles((notice) => this.notify(notice));
  readonly recent = this.copies.recent;
  readonly settings = new Settings().keepIn({ read: readPreference, write: writePreference });
  readonly navigation = new Navigation();
  readonly plugins = new Plugins((text) => this.notify({ tone: 'error', text }));
  /** No model is opened before the plugins that the page names are in use. */
  pluginsLoaded: Promise<unknown> = Promise.resolve();
  readonly presence = new Presence();
  readonly walkthroughs: WalkthroughLauncher = new WalkthroughLauncher(this);
  /** Settles when the latest opening has ended. It fails only if that leaves nothing open. */
  opening: Promise<void> = Promise.resolve();
  /** Settles when what was opened has been kept and cached. */
  storing: Promise<unknown> = Promise.resolve();
  /** The latest review that loaded completely. */
  private complete: OpenReview | undefined;
  private underWay: AbortController | undefined;
  private readonly loader = new ModelLoader();
  /** The features' interface code is fetched while the first model is read. */
  private readonly features = quietly(Promise.all(FEATURES.map((feature) => feature.ui())));

  /** @param mayRedraw whether the view can show more of a loading model without slowing the loading down */
  constructor(private readonly mayRedraw: () => boolean) {}

  /** Opens models in place of those that are open. */
  open(requests: readonly ModelRequest[]): void {
    if (requests.length > 0) this.change([], () => ({ requests }));
  }

  /** Opens models beside those that are open. The review and its undo history go on. */
  add(requests: readonly ModelRequest[]): void {
    if (requests.length > 0) this.change(this.complete?.sources ?? [], () => ({ requests }));
  }

  /** For work that may end in an opening. Whoever waits for `opening` meanwhile waits for that one too. */
  leadUpTo(work: Promise<unknown>): void {
    const before = this.opening;
    const waiting: Promise<void> = quietly(
      work.then(() => (this.opening === waiting ? before : this.opening)),
    );
    this.opening = waiting;
  }

  /** Opens a walkthrough's models and review, once it is known which they are. */
  openShared(join: (signal: AbortSignal) => Promise<Plan>): void {
    this.change([], (signal) => {
      this.progress.value = { text: 'Joining the walkthrough' };
      return join(signal).catch((error: unknown) => Promise.reject(aboutFile('Could not join', error)));
    });
  }

  /** For a page that was exported with a tour. */
  playPackedTour(link: HTMLLinkElement): void {
    this.settings.isSimple.value = true;
    const play = async () => (await import('./static-tour')).playPackedTour(this.complete!.context, link);
    const fail = (error: unknown) =>
      this.notify({ tone: 'error', text: `The tour cannot be played: ${messageOf(error)}.` });
    this.opening = quietly(this.opening.then(() => play().catch(fail)));
  }

  /** Does something long that can be cancelled as an opening can. */
  async work(failure: string, task: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const { signal } = (this.underWay = new AbortController());
    this.progress.value = { text: 'Sharing the review' };
    await task(signal).catch(
      (error: unknown) =>
        signal.aborted || this.notify({ tone: 'error', text: `${failure}: ${messageOf(error)}.` }),
    );
    if (!signal.aborted) {
      this.underWay = undefined;
      this.progress.value = undefined;
    }
  }

  /** Adds a review file or BCF issues to what is open, once that has loaded. */
  async takeIn(file: File, kind: keyof typeof INTAKES): Promise<void> {
    try {
      const bytes = new Uint8Array(await file.arrayBuffer());
      await this.opening;
      if (!this.complete) throw new InputError('open its model first');
      const remark = await INTAKES[kind](this.complete.context, bytes);
      this.notify({ tone: 'info', text: `Opened ${file.name}. ${remark}`.trim() });
      await this.openContext(this.complete);
    } catch (error) {
      this.notify({ tone: 'error', text: `${aboutFile(file.name, error).message}.` });
    }
  }

  openRecent(file: RecentFile, beside: boolean): void {
    this[beside ? 'add' : 'open']([fromStorage(file.key, file.name)]);
  }

  forgetRecent({ key }: RecentFile): void {
    this.copies.forget(key);
  }

  /** The first model stays, since the review and its coordinates belong to it. */
  close(model: LoadedModel): void {
    const sources = this.complete?.sources ?? [];
    if (this.complete) dropContext(this.complete.workspace, model);
    this.change(
      sources.filter((source, index) => index === 0 || source.model !== model),
      () => ({ requests: [] }),
    );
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

  private change(staying: readonly Source[], plan: (signal: AbortSignal) => Plan | Promise<Plan>): void {
    this.cancel();
    this.notice.value = undefined;
    const controller = (this.underWay = new AbortController());
    // The notice tells the person of a failure. A script that waits for the opening still sees it.
    this.opening = quietly(
      this.load(staying, plan, controller.signal).catch((error: unknown) => {
        if (!controller.signal.aborted) {
          this.cancel();
          this.notify({ tone: 'error', text: `${messageOf(error)}.` });
        }
        if (this.underWay) return this.opening;
        if (!this.complete) throw error;
      }),
    );
  }

  private async load(
    staying: readonly Source[],
    plan: (signal: AbortSignal) => Plan | Promise<Plan>,
    signal: AbortSignal,
  ): Promise<void> {
    const { requests, persistence = staying.length > 0 ? this.complete?.persistence : undefined } =
      await plan(signal);
    signal.throwIfAborted();
    const sources = [...staying];
    const loadings: Loading[] = [];
    for (const request of requests) {
      this.progress.value = { text: `Reading ${request.fileName}` };
      const report = (fraction: number) =>
        (this.progress.value = { text: `The host’s computer is preparing ${request.fileName}`, fraction });
      const loading = await this.loader
        .start(request, sources[0]?.model, signal, report)
        .catch(failedOn(request));
      if (sources.some(({ model }) => model.key === loading.model.key)) {
        loading.abandon();
        this.notify({ tone: 'info', text: `${request.fileName} is open already.` });
      } else {
        sources.push({ request, file: loading.file, model: loading.model });
        loadings.push(loading);
      }
    }
    await this.pluginsLoaded;
    const review = new OpenReview(
      sources,
      this,
      persistence ?? persistenceFor(sources[0]!.model.key),
      await this.features,
    );
    await review.persistence.autosave.restore();
    for (const loading of loadings) await this.stream(loading, review).catch(failedOn(loading.request));
    signal.throwIfAborted();
    if (sources.every(({ model }) => model.solids.length === 0)) {
      const { fileName, leftOver } = sources[0]!.model;
      throw aboutFile(
        fileName,
        leftOver.length > 0
          ? 'none of its elements could be meshed'
          : 'it holds no geometry that can be shown',
      );
    }

    this.complete?.close();
    this.complete = review;
    this.underWay = undefined;
    batch(() => {
      this.progress.value = undefined;
      review.workspace.scene.showLoaded();
      review.workspace.scene.isLoaded.value = true;
      this.current.value = review;
    });
    showInAddress(sources);
    review.showPlugins();
    if (takeInContext(review.workspace)) review.toolbox.use('move');
    const copy = requests.find(({ isCopy }) => isCopy);
    if (copy)
      this.notify({
        tone: 'info',
        text: `${copy.fileName} could not be fetched, so this is the copy from your last visit.`,
      });
    const missing = loadings.reduce((sum, { model }) => sum + model.leftOver.length, 0);
    if (missing > 0)
      this.notify({
        tone: 'info',
        text: `Elements that could not be shown: ${missing}. The load report lists them.`,
      });
    this.storing = Promise.all([this.copies.keep(sources.slice(staying.length)), this.loader.caching]);
    if (!sources[0]!.request.served) setTimeout(() => !this.underWay && this.loader.warmUp(), WARM_UP_AFTER);
    if (staying.length === 0) await this.openContext(review);
  }

  /** Opens the glTF files that a review has, from this browser's copies. */
  private async openContext(review: OpenReview): Promise<void> {
    const wanted = missingContext(review.workspace);
    if (wanted.length === 0 || review.sources[0]!.request.served) return;
    const kept = await this.copies.list();
    if (this.complete !== review || this.underWay) return;
    const isKept = ({ sha256 }: { sha256: string }) => kept.some(({ key }) => key === sha256);
    this.add(wanted.filter(isKept).map(({ sha256, fileName }) => fromStorage(sha256, fileName)));
    const lost = wanted.filter((each) => !isKept(each)).map(({ fileName }) => fileName);
    if (lost.length > 0)
      this.notify({
        tone: 'info',
        text: `This review also has ${lost.join(', ')}. Add it, and it goes to its place.`,
      });
    if (this.underWay) await this.opening;
  }

  private async stream(loading: Loading, review: OpenReview): Promise<void> {
    const { model } = loading;
    const expected = model.elements.filter((element) => element.hasBody).length;
    const start = performance.now();
    let done = 0;
    const { workspace } = review;
    const scripted = review.scripted[review.workspace.models.indexOf(model)]!;
    await streamIn(loading, { workspace, scripted, plugins: this.plugins }, (prepared) => {
      done += prepared.bodies.length / BODY_NUMBERS;
      batch(() => {
        this.progress.value = {
          text: `Opening ${model.fileName}`,
          fraction: Math.min(1, done / (expected || 1)),
        };
        // From the cache the whole model comes sooner than a part of it could be drawn.
        if (
          loading.speed === 'from the cache' ||
          (loading.speed === 'over a network' && performance.now() - start < SLOW_NETWORK) ||
          model.solids.length === 0 ||
          (this.current.value === review && !this.mayRedraw())
        )
          return;
        review.workspace.scene.showLoaded();
        this.current.value = review;
      });
    });
  }
}

const failedOn = (request: ModelRequest) => (error: unknown) =>
  Promise.reject(aboutFile(request.fileName, error));
