import {
  changeTo,
  type KeyedFacts,
  type Project,
  type Resemblance,
  withModel,
  withOpenModels,
} from '../../features/projects';
import { InputError } from '../../ifc/input-error';
import {
  exportReviewFile,
  openReviewFile,
  readReviewFile,
  reviewFileOf,
} from '../../review/storage/review-file';
import { requestAgain } from '../loading/model-requests';
import type { ProjectCatalog } from './catalog';
import type { OpenProject } from './open-project';
import type { ProjectSession } from './project-session';

/**
 * Opens the same files again as versions of the models that they resemble, in those models' project. What has been
 * added to them meanwhile goes along, and the project that it was in is deleted only once that is saved.
 */
export async function moveReview(
  session: ProjectSession,
  catalog: ProjectCatalog,
  open: OpenProject,
  { project: target, pairs }: Resemblance,
): Promise<void> {
  const { sources, workspace, persistence } = open.review;
  const work = persistence.autosave.hasWork.value
    ? await exportReviewFile(reviewFileOf(workspace.review), persistence.document)
    : undefined;
  if (work?.remark) throw new InputError('the reviews stay apart, since some pictures cannot be fetched now');
  const keyOf = (facts: KeyedFacts) => pairs.find(({ file }) => file === facts)?.model.key ?? facts.key;
  const files = open.files.map((facts) => ({ ...facts, key: keyOf(facts) }));
  const isSameProject = target.id === open.id;
  const joined = withOpenModels(target, files, open.openedAt);
  await catalog.save(isSameProject ? withoutReplaced(joined, pairs) : withClosedModels(joined, open));

  const requests = sources.map((source) => requestAgain(source, keyOf(source.facts)));
  session.openPlan({ requests, projectId: target.id });
  await session.opening;
  const moved = session.current.value;
  if (!moved || moved === open.review || moved.persistence.slot !== target.id) return;
  const { review } = moved.workspace;
  if (work) openReviewFile(review, readReviewFile(work.text, review.registry));

  const source = catalog.find(open.id);
  if (!source || isSameProject) return;
  await moved.persistence.autosave.flush();
  if (moved.persistence.autosave.hasUnsavedWork)
    throw new InputError(`the merged review is not saved yet, so “${source.name.value}” stays in Projects`);
  await catalog.save({ ...source, isDeleted: changeTo(source.isDeleted, true) });
}

/** Each file had been taken for a model of its own. */
function withoutReplaced(project: Project, pairs: Resemblance['pairs']): Project {
  return pairs.reduce(
    (updated, { file }) =>
      withModel(updated, file.key, (model) => ({ ...model, isRemoved: changeTo(model.isRemoved, true) })),
    project,
  );
}

/** The records that go along may be about models that are not open now. */
function withClosedModels(target: Project, { project, files }: OpenProject): Project {
  const isKnown = (key: string) => [...files, ...target.models].some((other) => other.key === key);
  const joined = Math.max(Date.now(), ...target.models.map((model) => model.joined + 1));
  const closed = project.models.filter(({ key }) => !isKnown(key)).map((model) => ({ ...model, joined }));
  return { ...target, models: [...target.models, ...closed] };
}
