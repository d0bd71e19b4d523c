import { computed, effect, signal, untracked } from '@preact/signals-core';
import {
  type KeyedFacts,
  latestVersionOf,
  newProject,
  type Project,
  type VersionReport,
  withOpenModels,
} from '../../features/projects';
import type { CurrentProject } from '../../features/projects/ui';
import { messageOf } from '../../ifc/input-error';
import { markHandled } from '../../ifc/mark-handled';
import type { OpenReview } from '../open-review';
import type { ProjectCatalog } from './catalog';
import { projectSourcesOf } from './choose-project';

/** Ties the models that have loaded to their project. The project is stored once its review has something in it. */
export class OpenProject implements CurrentProject {
  readonly id: string;
  readonly files: readonly KeyedFacts[];
  readonly openedAt = Date.now();
  readonly records: CurrentProject['records'];
  readonly report = signal<VersionReport | undefined>(undefined);
  /** Settles when the project has been stored with all that belongs to it, or could not be. */
  storing: Promise<unknown> = Promise.resolve();
  private readonly draft: Project;
  private readonly stop: () => void;
  private isRecorded = false;

  constructor(
    readonly review: OpenReview,
    private readonly catalog: ProjectCatalog,
  ) {
    const { slot, document, autosave } = review.persistence;
    this.id = slot;
    this.records = document.records;
    this.files = projectSourcesOf(review.sources).map(({ facts }) => facts);
    this.draft = withOpenModels(newProject(slot, this.files[0]?.fileName ?? ''), this.files, this.openedAt);
    // Guests may add to the review of a walkthrough while its host is away.
    const isWanted = computed(
      () => autosave.hasWork.value || document.seat.value !== undefined || catalog.find(slot) !== undefined,
    );
    this.stop = effect(() => {
      const isBehind = autosave.isBehind.value;
      // It is stored again when a place that had failed is back.
      if (isWanted.value && !(isBehind && this.isRecorded)) untracked(() => this.store());
    });
  }

  /** It has the open models in it, whether or not it has been stored. */
  get project(): Project {
    return this.catalog.find(this.id) ?? this.draft;
  }

  markChecked(): void {
    const { project } = this;
    const models = project.models.map((model) => {
      const isOpen = this.files.some(({ key }) => key === model.key);
      return isOpen ? { ...model, checked: Math.max(Date.now(), latestVersionOf(model).since) } : model;
    });
    this.report.value = undefined;
    this.catalog.save({ ...project, models }).catch((error: unknown) => this.tell(error));
  }

  close(): void {
    this.stop();
  }

  private store(): void {
    const isFirst = !this.isRecorded;
    const known = this.catalog.find(this.id);
    // Later on, another tab may have a newer version open, which this one must not displace.
    const project = known && isFirst ? withOpenModels(known, this.files, this.openedAt) : this.project;
    this.isRecorded = true;
    // If no place takes it, the review's own save fails too, and says why.
    const saving = this.catalog.save(project).catch(() => undefined);
    const extras = markHandled(import('./project-extras'));
    const essentials = Promise.all([saving, extras]).then(
      async ([, { keepInventories, reportOnVersions }]) => {
        if (isFirst) await reportOnVersions(this, this.catalog);
        await keepInventories(this, this.catalog);
      },
    );
    const copying = this.review.persistence.autosave
      .whileSaving(essentials)
      .then(async () => (await extras).keepCopies(this, this.catalog));
    this.storing = Promise.allSettled([this.storing, copying]);
  }

  private tell(error: unknown): void {
    this.review.notify({ tone: 'error', text: `The project could not be saved: ${messageOf(error)}.` });
  }
}
