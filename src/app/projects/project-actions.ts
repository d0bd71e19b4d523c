import type { ReadonlySignal } from '@preact/signals-core';
import { equalityDeep } from 'lib0/function';
import { REVIEW_REGISTRY } from '../../features';
import {
  changeTo,
  DAYS_IN_TRASH,
  documentOf,
  latestVersionOf,
  modelsOf,
  newProjectId,
  type Project,
  referenceTo,
  type Resemblance,
  withModel,
} from '../../features/projects';
import { formatTime, type ProjectActions } from '../../features/projects/ui';
import { itemAt } from '../../geometry/math/lists';
import { InputError } from '../../ifc/input-error';
import { modelKey } from '../../model/model';
import { Review } from '../../review/review';
import {
  exportReviewFile,
  REVIEW_EXTENSION,
  reviewFileOf,
  type WrittenReview,
} from '../../review/storage/review-file';
import { download } from '../download';
import { fromVersion, requestAgain } from '../loading/model-requests';
import { persistenceFor } from '../open-review';
import type { ProjectCatalog } from './catalog';
import type { FileWatcher } from './file-watcher';
import { moveReview } from './move-review';
import type { OpenProject } from './open-project';
import type { ProjectSession } from './project-session';

interface TabState {
  readonly catalog: ProjectCatalog;
  readonly current: ReadonlySignal<OpenProject | undefined>;
  readonly resemblances: ReadonlySignal<readonly Resemblance[]>;
  readonly watcher: FileWatcher;
}

export class TabActions implements ProjectActions {
  private readonly catalog: ProjectCatalog;

  constructor(
    private readonly session: ProjectSession,
    private readonly tab: TabState,
  ) {
    this.catalog = tab.catalog;
  }

  async open(project: Project): Promise<void> {
    const models = modelsOf(project);
    const shown = project.shown.value.flatMap((key) => models.find((model) => model.key === key) ?? []);
    const requests = (shown.length > 0 ? shown : models).map((model) => fromVersion(latestVersionOf(model)));
    this.session.openPlan({ requests, preferredProjectId: project.id });
    await this.session.opening.catch(() => undefined);
  }

  rename(project: Project, name: string): Promise<void> {
    return this.catalog.save({ ...project, name: changeTo(project.name, name) });
  }

  async exportReview(project: Project): Promise<void> {
    const open = this.tab.current.value;
    const review = open?.id === project.id ? open.review.workspace.review : undefined;
    const { text, remark } = await (review
      ? exportReviewFile(reviewFileOf(review), review.document)
      : exportClosed(project));
    const fileName = `${project.name.value.replace(/[\p{Cc}\\/:*?"<>|]/gu, '_')}.${REVIEW_EXTENSION}`;
    download(fileName, new TextEncoder().encode(text));
    this.tell(`Exported ${fileName}. ${remark}`.trim());
  }

  async setDeleted(project: Project, isDeleted: boolean): Promise<void> {
    const open = this.tab.current.value;
    const closesReview = isDeleted && open?.id === project.id;
    if (closesReview) this.refuseInWalkthrough('its project can be deleted');
    await this.catalog.save({ ...project, isDeleted: changeTo(project.isDeleted, isDeleted) });
    if (closesReview) {
      // The models stay open, with a review of their own.
      const { sources } = open.review;
      const requests = sources.map((source) => requestAgain(source, modelKey(source.model.sha256)));
      const projectId = newProjectId(modelKey(itemAt(sources, 0).model.sha256), this.catalog.projects);
      this.session.openPlan({ requests, projectId });
      await this.session.opening;
    }
    const name = `“${project.name.value}”`;
    if (isDeleted) this.tell(`Deleted ${name}. For ${DAYS_IN_TRASH} days, Projects can undo that.`);
    else if (open?.files.some(({ sha256 }) => isFileOf(project, sha256)) && !this.catalog.find(open.id))
      await this.open(project);
    else this.tell(`${name} is back.`);
  }

  async removeModel(project: Project, key: string): Promise<void> {
    const open = this.tab.current.value;
    if (open?.id === project.id && open.files.some((file) => file.key === key))
      throw new InputError('close the model before you remove it from its project');
    await this.catalog.save(
      withModel(project, key, (model) => ({ ...model, isRemoved: changeTo(model.isRemoved, true) })),
    );
    this.tell('The model has left the project. The review keeps all that it had on it.');
  }

  useForOpenModel(project: Project): Promise<void> {
    const open = this.requireOpen();
    const pairs = [{ file: itemAt(open.files, 0), model: itemAt(project.models, 0), evidence: [] }];
    return this.answer({ project, pairs }, true);
  }

  async restore(time: number): Promise<void> {
    const { id, review } = this.requireOpen();
    const { document, autosave } = review.persistence;
    const { home } = this.catalog;
    const earlier = documentOf([await home.readRestorePoint(id, time)], REVIEW_REGISTRY).records.peek();
    // Undo lasts only as long as the page, so the present gets a restore point first.
    await autosave.flush();
    await home.addRestorePoint(id);
    const present = document.records.peek();
    const changedIds = [...new Set([...present.keys(), ...earlier.keys()])].filter(
      (recordId) => !equalityDeep(present.get(recordId), earlier.get(recordId)),
    );
    document.write(new Map(changedIds.map((recordId) => [recordId, earlier.get(recordId)])));
    this.tell(`The review is as it was at ${formatTime(time)}. Undo takes that back.`);
  }

  async answer(question: Resemblance, areVersions: boolean): Promise<void> {
    const open = this.requireOpen();
    if (areVersions) {
      this.refuseInWalkthrough('the models can go on in another project');
      return moveReview(this.session, this.catalog, open, question);
    }
    // The less likely projects are not asked about in turn.
    let { project } = open;
    for (const other of this.tab.resemblances.value) {
      for (const { file, model } of other.pairs) {
        const reference = referenceTo(other.project, model.key);
        project = withModel(project, file.key, (own) => ({
          ...own,
          distinctFrom: [...own.distinctFrom, reference],
        }));
      }
    }
    await this.catalog.save(project);
  }

  async reloadFiles(): Promise<void> {
    const { id, review } = this.requireOpen();
    const changes = this.tab.watcher.changes.value;
    // In a walkthrough nobody can be asked, so the new content is taken for a version whatever it holds.
    const isShared = this.session.walkthroughs.current.value !== undefined;
    const requests = review.sources.map((source) => {
      const request = changes.get(source) ?? requestAgain(source, undefined);
      return isShared ? { ...request, key: source.model.key } : request;
    });
    this.session.openPlan(isShared ? { requests, projectId: id } : { requests, preferredProjectId: id });
    await this.session.opening;
  }

  private requireOpen(): OpenProject {
    const open = this.tab.current.value;
    if (!open) throw new InputError('no project is open');
    return open;
  }

  private refuseInWalkthrough(what: string): void {
    if (this.session.walkthroughs.current.value)
      throw new InputError(`leave the walkthrough first. Then ${what}`);
  }

  private tell(text: string): void {
    this.session.notify({ tone: 'info', text });
  }
}

const isFileOf = (project: Project, sha256: string) =>
  modelsOf(project).some((model) => latestVersionOf(model).sha256 === sha256);

async function exportClosed(project: Project): Promise<WrittenReview> {
  const { document, autosave } = persistenceFor(project.id);
  try {
    await autosave.restore();
    const state = autosave.state.value;
    if (state.kind === 'failed') throw new InputError(state.cause);
    if (!autosave.hasWork.value && autosave.isBehind.value)
      throw new InputError('the review is only in the data folder, which cannot be read now');
    const models = modelsOf(project).map((model) => {
      const { fileName, sha256 } = latestVersionOf(model);
      return { key: model.key, fileName, sha256 };
    });
    return await exportReviewFile({ ...reviewFileOf(new Review([], document)), models }, document);
  } finally {
    autosave.close();
  }
}
