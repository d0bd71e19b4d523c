import { batch, signal } from '@preact/signals-core';
import { streamIntoWorkspace } from '../api/open-headless';
import { Plugins } from '../api/plugins';
import { FEATURES } from '../features';
import { Presence } from '../features/collaboration';
import {
  adoptContextModels,
  missingContextModels,
  type RecentFile,
  removeContextModel,
} from '../features/files/ui';
import { itemAt } from '../geometry/math/lists';
import { InputError, messageOf, withFileName } from '../ifc/input-error';
import { markHandled } from '../ifc/mark-handled';
import { BODY_STRIDE } from '../ifc/prepared/batch';
import { Navigation } from '../interaction/navigation/navigation';
import { Settings } from '../interaction/settings';
import type { LoadedModel } from '../model/model';
import type { Notice } from '../ui/notice';
import { type LoadingModel, ModelLoader, type ModelSource, type OutlinedModel } from './loading/model-loader';
import { fromStorage, type ModelRequest, showInAddress } from './loading/model-requests';
import { notifyAboutOpenedModels, refuseEmpty } from './loading/opening-notices';
import { REVIEW_IMPORTERS } from './loading/review-imports';
import { OpenReview, type Persistence, persistenceFor, type ReviewHost } from './open-review';
import type { OpeningPlan, Progress } from './opening-plan';
import { chooseProject, type ProjectChoice } from './projects/choose-project';
import { isSeatSlot } from './projects/browser-projects';
import type { ProjectSession } from './projects/project-session';
import { TabProjects } from './projects/tab-projects';
import { readPreference, writePreference } from './storage/preferences';
import { RecentFiles } from './storage/recent-files';
import type { RoomSession } from './walkthrough/room-session';
import { WalkthroughLauncher } from './walkthrough/walkthrough-launcher';

/** In milliseconds. Over a fast network the whole model comes sooner than a part of it could be drawn. */
const SLOW_NETWORK = 1500;
/** In milliseconds. An error stays until it is dismissed. */
const INFO_SHOWN_FOR = 8000;
/** The next mesher starts up this long after an opening, when the page has had time to draw. */
const WARM_UP_AFTER = 1500;

type MakePlan = (signal: AbortSignal) => OpeningPlan | Promise<OpeningPlan>;

/** What is open in this tab. If opening something else fails or is cancelled, what was open stays. */
export class Session implements ReviewHost, RoomSession, ProjectSession {
  readonly current = signal<OpenReview | undefined>(undefined);
  readonly progress = signal<Progress | undefined>(undefined);
  readonly notice = signal<Notice | undefined>(undefined);
  private readonly recentFiles = new RecentFiles((notice) => this.notify(notice));
  readonly recent = this.recentFiles.recent;
  readonly settings = new Settings().persistIn({ read: readPreference, write: writePreference });
  readonly navigation = new Navigation();
  readonly plugins = new Plugins((text) => this.notify({ tone: 'error', text }));
  /** No model is opened before the plugins that the page names are in use. */
  pluginsLoaded: Promise<unknown> = Promise.resolve();
  readonly presence = new Presence();
  readonly walkthroughs: WalkthroughLauncher = new WalkthroughLauncher(this);
  readonly projects: TabProjects = new TabProjects(this);
  /** Settles when the latest opening has ended. It fails only if that leaves nothing open. */
  opening: Promise<void> = Promise.resolve();
  private caching: Promise<unknown> = Promise.resolve();
  /** The latest review that loaded completely. */
  private complete: OpenReview | undefined;
  private underWay: AbortController | undefined;
  private readonly loader = new ModelLoader();
  /** The features' interface code is fetched while the first model is read. */
  private readonly features = markHandled(Promise.all(FEATURES.map((feature) => feature.ui())));

  /** @param mayRedraw whether the view can show more of a loading model without slowing the loading down */
  constructor(private readonly mayRedraw: () => boolean) {}

  /** Settles when the opened files, their prepared geometry and their project have been stored. */
  get storing(): Promise<unknown> {
    return Promise.all([this.caching, this.projects.storing]);
  }

  /** Opens models in place of those that are open. */
  open(requests: readonly ModelRequest[]): void {
    if (requests.length > 0) this.change([], () => ({ requests }));
  }

  openPlan(plan: OpeningPlan): void {
    this.change([], () => plan);
  }

  /** Opens models beside those that are open. The review and its undo history go on. */
  add(requests: readonly ModelRequest[]): void {
    if (requests.length > 0) this.change(this.complete?.sources ?? [], () => ({ requests }));
  }

  /** Makes `opening` wait for work that may start an opening, and then for that opening too. */
  waitForOpeningAfter(work: Promise<unknown>): void {
    const before = this.opening;
    const waiting: Promise<void> = markHandled(
      work.then(() => (this.opening === waiting ? before : this.opening)),
    );
    this.opening = waiting;
  }

  /** Opens a walkthrough's models and review, once it is known which they are. */
  openShared(join: (signal: AbortSignal) => Promise<OpeningPlan>): void {
    this.change([], (signal) => {
      this.progress.value = { text: 'Joining the walkthrough' };
      return join(signal).catch((error: unknown) => Promise.reject(withFileName('Could not join', error)));
    });
  }

  /** Plays the tour that an exported site's page names, once its models are open. */
  playPackedTour(link: HTMLLinkElement): void {
    this.settings.isSimple.value = true;
    const play = async () => {
      try {
        const { playPackedTour } = await import('./static-tour');
        await playPackedTour(this.loadedReview().context, link);
      } catch (error) {
        this.notify({ tone: 'error', text: `The tour cannot be played: ${messageOf(error)}.` });
      }
    };
    this.opening = markHandled(this.opening.then(play));
  }

  /** Runs an upload to a walkthrough's server, which the person can cancel as they can an opening. */
  async runSharingTask(failureText: string, task: (signal: AbortSignal) => Promise<void>): Promise<void> {
    this.underWay = new AbortController();
    const { signal } = this.underWay;
    this.progress.value = { text: 'Sharing the review' };
    try {
      await task(signal);
    } catch (error) {
      if (!signal.aborted) this.notify({ tone: 'error', text: `${failureText}: ${messageOf(error)}.` });
    }
    if (signal.aborted) return;
    this.underWay = undefined;
    this.progress.value = undefined;
  }

  /** Adds a review file or BCF issues to what is open, once that has loaded. */
  async importFile(file: File, kind: keyof typeof REVIEW_IMPORTERS): Promise<void> {
    try {
      const bytes = new Uint8Array(await file.arrayBuffer());
      await this.opening;
      const remark = await REVIEW_IMPORTERS[kind](this.loadedReview().context, bytes);
      this.notify({ tone: 'info', text: `Opened ${file.name}. ${remark}`.trim() });
      await this.openContextModels(this.loadedReview());
    } catch (error) {
      this.notify({ tone: 'error', text: `${withFileName(file.name, error).message}.` });
    }
  }

  openRecent(file: RecentFile, beside: boolean): void {
    const requests = [fromStorage(file.key, file.name)];
    if (beside) this.add(requests);
    else this.open(requests);
  }

  forgetRecent({ key }: RecentFile): void {
    this.recentFiles.forget(key);
  }

  /** The first model stays, since the others are shown in its coordinates. */
  close(model: LoadedModel): void {
    const sources = this.complete?.sources ?? [];
    if (this.complete) removeContextModel(this.complete.workspace, model);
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
    setTimeout(() => {
      if (this.notice.value === notice) this.notice.value = undefined;
    }, INFO_SHOWN_FOR);
  };

  private loadedReview(): OpenReview {
    if (!this.complete) throw new InputError('open its model first');
    return this.complete;
  }

  /** Starts an opening. `staying` are the open models that the new ones go beside. */
  private change(staying: readonly ModelSource[], makePlan: MakePlan): void {
    this.cancel();
    this.notice.value = undefined;
    this.underWay = new AbortController();
    const { signal } = this.underWay;
    // The notice tells the person of a failure. A script that waits for the opening still sees it.
    const onFailure = (error: unknown) => {
      if (!signal.aborted) {
        this.cancel();
        this.notify({ tone: 'error', text: `${messageOf(error)}.` });
      }
      if (this.underWay) return this.opening;
      if (!this.complete) throw error;
    };
    this.opening = markHandled(this.load(staying, makePlan, signal).catch(onFailure));
  }

  private async load(
    staying: readonly ModelSource[],
    makePlan: MakePlan,
    signal: AbortSignal,
  ): Promise<void> {
    const plan = await makePlan(signal);
    signal.throwIfAborted();
    // A guest's review is in no project.
    const isGuest = plan.persistence && isSeatSlot(plan.persistence.slot);
    const listing = isGuest ? undefined : this.projects.catalog.refresh();
    const outlined = await this.readOutlines(plan.requests, staying, signal);
    await listing;
    const choice = await this.chooseProject(plan, staying, outlined, signal);
    signal.throwIfAborted();
    if ('restart' in choice) {
      for (const each of outlined) each.abandon();
      return this.load([], () => choice.restart, signal);
    }
    const loadings: LoadingModel[] = [];
    for (const [index, each] of outlined.entries())
      loadings.push(each.load(itemAt(choice.keys, index), (staying[0] ?? loadings[0])?.model));
    const added = loadings.map(sourceOf);
    const sources = [...staying, ...added];
    const first = itemAt(sources, 0);

    await this.pluginsLoaded;
    const persistence = plan.persistence ?? this.persistenceOf(choice.slot, first);
    await persistence.autosave.restore();
    const review = new OpenReview(sources, this, persistence, await this.features);
    for (const loading of loadings) await this.stream(loading, review).catch(failedOn(loading.request));
    signal.throwIfAborted();
    refuseEmpty(review.workspace.models);

    this.show(review);
    const models = added.map(({ model }) => model);
    const remark = choice.remark ?? notifyAboutOpenedModels(plan.requests, models);
    if (remark) this.notify({ tone: 'info', text: remark });
    this.caching = Promise.all([this.recentFiles.keep(added), this.loader.caching]);
    if (!first.request.served) this.warmUpSoon();
    if (staying.length === 0) await this.openContextModels(review);
  }

  /** Reads each file as far as its outline. A file that is open already is left out. */
  private async readOutlines(
    requests: readonly ModelRequest[],
    staying: readonly ModelSource[],
    signal: AbortSignal,
  ): Promise<OutlinedModel[]> {
    const outlined: OutlinedModel[] = [];
    for (const request of requests) {
      this.progress.value = { text: `Reading ${request.fileName}` };
      const report = (fraction: number) => {
        this.progress.value = { text: `The host’s computer is preparing ${request.fileName}`, fraction };
      };
      const model = await this.loader.start(request, signal, report).catch(failedOn(request));
      if ([...staying, ...outlined].some(({ facts }) => facts.sha256 === model.facts.sha256)) {
        model.abandon();
        this.notify({ tone: 'info', text: `${request.fileName} is open already.` });
      } else {
        outlined.push(model);
      }
    }
    return outlined;
  }

  private chooseProject(
    plan: OpeningPlan,
    staying: readonly ModelSource[],
    added: readonly OutlinedModel[],
    signal: AbortSignal,
  ): Promise<ProjectChoice> {
    const openSlot = staying.length > 0 ? this.complete?.persistence.slot : undefined;
    // Adding a model may lead to its project. Closing one does not, and nothing does in a walkthrough.
    const mustStay = added.length === 0 || this.walkthroughs.current.value !== undefined;
    const fixedSlot = plan.persistence?.slot ?? plan.projectId ?? (mustStay ? openSlot : undefined);
    const preferredId = plan.preferredProjectId ?? openSlot;
    return chooseProject(this.projects.catalog, { staying, added, openSlot, fixedSlot, preferredId, signal });
  }

  /** The open review goes on, with its undo history, if the models are in its project. */
  private persistenceOf(slot: string, first: ModelSource): Persistence {
    const open = this.complete;
    // A walkthrough's first model cannot be exchanged for another, so that leaves the walkthrough.
    const leaves = this.walkthroughs.current.value && open?.sources[0]?.model.key !== first.model.key;
    return open?.persistence.slot === slot && !leaves ? open.persistence : persistenceFor(slot);
  }

  private async stream(loading: LoadingModel, review: OpenReview): Promise<void> {
    const { model } = loading;
    const { workspace } = review;
    const scripted = itemAt(review.scripted, workspace.models.indexOf(model));
    const expected = model.elements.filter((element) => element.hasBody).length;
    const start = performance.now();
    let done = 0;
    await streamIntoWorkspace(loading, { workspace, scripted, plugins: this.plugins }, (prepared) => {
      done += prepared.bodies.length / BODY_STRIDE;
      batch(() => {
        this.progress.value = {
          text: `Opening ${model.fileName}`,
          fraction: Math.min(1, done / (expected || 1)),
        };
        if (!isWorthShowingEarly(loading, performance.now() - start)) return;
        if (this.current.value === review && !this.mayRedraw()) return;
        workspace.scene.showLoaded();
        this.current.value = review;
      });
    });
  }

  /** Puts a review that has loaded completely in the place of the last one. */
  private show(review: OpenReview): void {
    this.complete?.close();
    this.complete = review;
    this.underWay = undefined;
    batch(() => {
      this.progress.value = undefined;
      review.workspace.scene.showLoaded();
      review.workspace.scene.isLoaded.value = true;
      this.current.value = review;
      this.projects.show(review);
    });
    showInAddress(review.sources);
    review.showPlugins();
    if (adoptContextModels(review.workspace)) review.toolbox.use('move');
  }

  private warmUpSoon(): void {
    setTimeout(() => {
      if (!this.underWay) this.loader.warmUp();
    }, WARM_UP_AFTER);
  }

  /** Opens the glTF files that a review names, from this browser's copies. */
  private async openContextModels(review: OpenReview): Promise<void> {
    const wanted = missingContextModels(review.workspace);
    if (wanted.length === 0 || review.sources[0]?.request.served) return;
    const stored = await this.recentFiles.list();
    if (this.complete !== review || this.underWay) return;
    const isStored = ({ sha256 }: { sha256: string }) => stored.some(({ key }) => key === sha256);
    this.add(wanted.filter(isStored).map(({ sha256, fileName }) => fromStorage(sha256, fileName)));
    const lost = wanted.filter((each) => !isStored(each)).map(({ fileName }) => fileName);
    if (lost.length > 0)
      this.notify({
        tone: 'info',
        text: `This review also has ${lost.join(', ')}. Add it, and it goes to its place.`,
      });
    if (this.underWay) await this.opening;
  }
}

/** Leaves the stream behind, which holds on to the whole outline. */
const sourceOf = ({ request, file, model, facts, isContext }: LoadingModel): ModelSource => ({
  request,
  file,
  model,
  facts,
  isContext,
});

/** From the cache or a fast network, the whole model comes sooner than a part of it could be drawn. */
function isWorthShowingEarly({ speed, model }: LoadingModel, elapsed: number): boolean {
  if (model.solids.length === 0) return false;
  return speed === 'meshing' || (speed === 'over a network' && elapsed >= SLOW_NETWORK);
}

const failedOn = (request: ModelRequest) => (error: unknown) =>
  Promise.reject(withFileName(request.fileName, error));
