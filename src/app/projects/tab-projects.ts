import { computed, signal } from '@preact/signals-core';
import { findResemblances, type ProjectSummary } from '../../features/projects';
import type { ProjectActions, ProjectLibrary } from '../../features/projects/ui';
import { messageOf } from '../../ifc/input-error';
import { capitalised } from '../../model/text/words';
import type { ModelSource } from '../loading/model-loader';
import type { OpenReview } from '../open-review';
import { isSeatSlot } from './browser-projects';
import { ProjectCatalog } from './catalog';
import { FileWatcher } from './file-watcher';
import { OpenProject } from './open-project';
import type { ProjectSession } from './project-session';
import type { ReviewSaver } from './review-saver';

/** This tab's projects: all that there are, the one that is open, and what the person is asked about it. */
export class TabProjects implements ProjectLibrary {
  readonly catalog = new ProjectCatalog();
  readonly listing = this.catalog.listing;
  readonly summaries = signal<ReadonlyMap<string, ProjectSummary>>(new Map());
  readonly restorePoints = signal<readonly number[]>([]);
  readonly current = signal<OpenProject | undefined>(undefined);
  readonly place = this.catalog.server
    ? 'in Sitewalk’s data folder, with a copy in this browser'
    : 'in this browser. Export one to keep a copy elsewhere';
  /** Every project that the open files resemble, the likeliest first. */
  readonly resemblances = computed(() => {
    const open = this.current.value;
    return open ? findResemblances(this.catalog.projects, open.project, open.files) : [];
  });
  /** Another review cannot take the place of one that people are walking through. */
  readonly question = computed(() =>
    this.isBusy.value || this.session.walkthroughs.current.value ? undefined : this.resemblances.value[0],
  );
  readonly watcher = new FileWatcher(
    this.catalog.server,
    computed(() => {
      const open = this.current.value;
      return open && { sources: open.review.sources, locationOf: (source) => servedLocationOf(open, source) };
    }),
  );
  readonly changedFiles = computed(() =>
    this.isBusy.value ? [] : [...this.watcher.changes.value.keys()].map(({ model }) => model.fileName),
  );
  private readonly runningActions = signal(0);
  private readonly isBusy = computed(
    () => this.runningActions.value > 0 || this.session.progress.value !== undefined,
  );
  /** A review that has been left stays here while its work is not saved. */
  private savers: ReviewSaver[] = [];
  private review: OpenReview | undefined;
  private stopFollowing: (() => void) | undefined;
  private reconciling: Promise<unknown> | undefined;

  constructor(private readonly session: ProjectSession) {
    addEventListener('beforeunload', (event) => {
      if (this.hasUnsavedWork()) event.preventDefault();
    });
  }

  /** Settles when nothing more is being stored in the background. */
  get storing(): Promise<unknown> {
    return Promise.all([this.reconciling, this.current.peek()?.storing]);
  }

  /** Is called with each review that has loaded completely. */
  show(review: OpenReview): void {
    const { slot, autosave } = review.persistence;
    this.review = review;
    this.stopFollowing?.();
    this.stopFollowing = autosave.follow();
    const others = this.savers.filter((saver) => saver !== autosave);
    for (const saver of others) saver.close();
    this.savers = [...others.filter(({ hasUnsavedWork }) => hasUnsavedWork), autosave];

    this.current.peek()?.close();
    this.restorePoints.value = [];
    this.current.value = isSeatSlot(slot) ? undefined : new OpenProject(review, this.catalog);
    if (autosave.problem) this.session.notify({ tone: 'error', text: `${capitalised(autosave.problem)}.` });
    if (this.catalog.latest.inBrowser?.projects.length)
      this.reconciling ??= import('./reconcile')
        .then(({ reconcile }) => reconcile(this.catalog))
        .catch(() => undefined);
  }

  refresh(): void {
    void this.refreshAll();
  }

  ignoreChangedFiles(): void {
    this.watcher.ignore();
  }

  act(action: (actions: ProjectActions) => Promise<void>): void {
    this.runningActions.value++;
    void import('./project-actions')
      .then(({ TabActions }) => action(new TabActions(this.session, this)))
      .catch((error: unknown) =>
        this.session.notify({ tone: 'error', text: `${capitalised(messageOf(error))}.` }),
      )
      .finally(() => {
        this.runningActions.value--;
        this.refresh();
      });
  }

  /** In a walkthrough, work that the server has is safe whatever this browser holds. */
  private hasUnsavedWork(): boolean {
    const isSafe = (saver: ReviewSaver) =>
      saver === this.review?.persistence.autosave && this.review.saveState.peek().kind === 'saved';
    return this.savers.some((saver) => saver.hasUnsavedWork && !isSafe(saver));
  }

  private async refreshAll(): Promise<void> {
    const { catalog } = this;
    await this.reconciling;
    await catalog.refresh();
    const open = this.current.value;
    const points = open && (await catalog.home.restorePointsOf(open.id).catch(() => undefined));
    if (open === this.current.value) this.restorePoints.value = points ?? [];
    for (const { id } of catalog.projects.filter(({ isDeleted }) => !isDeleted.value)) {
      const isAtHome = catalog.latest.onDisk?.projects.some((project) => project.id === id);
      const summary = await (isAtHome ? catalog.home : catalog.browser).summaryOf(id).catch(() => undefined);
      if (summary) this.summaries.value = new Map(this.summaries.value).set(id, summary);
    }
  }
}

function servedLocationOf({ project }: OpenProject, { request, model }: ModelSource): string | undefined {
  const history = request.served && project.models.find(({ key }) => key === model.key);
  return history?.versions.findLast(({ location }) => location)?.location;
}
