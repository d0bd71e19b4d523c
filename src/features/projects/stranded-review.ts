import { splitKey } from '../../review/element-keys';
import type { ReviewDocument } from '../../review/review-document';
import { sampleOf } from './model-facts';
import type { ModelVersion, Project } from './project';
import { newModel, newProject } from './record-models';
import { referencesIn } from './references';

/** A model of which only the name and the hash are known. */
export type NamedModel = Omit<ModelVersion, 'since'> & { readonly key: string };

/**
 * Makes a project for a review that has none, as those of release 1 have not. The elements that its records name
 * stand in for the first model's, so that a later export of that model is recognised.
 */
export function projectForReview(
  id: string,
  models: readonly NamedModel[],
  document: ReviewDocument,
): Project {
  const references = referencesIn(document.records.peek(), document.registry);
  const keys = references.flatMap((each) => each.keys).map(splitKey);
  const globalIds = references.flatMap((each) => each.globalIds);
  const start = references.reduce((earliest, { record }) => Math.min(earliest, record.created), Date.now());
  return {
    ...newProject(id, models[0]?.fileName ?? ''),
    shown: { value: models.map(({ key }) => key), time: 0 },
    models: models.map(({ key, ...version }, index) => {
      const ownIds = keys.flatMap(([modelKey, elementId]) => (modelKey === key ? elementId : []));
      const sampleIds = sampleOf([...new Set(index === 0 ? [...ownIds, ...globalIds] : ownIds)]);
      const model = newModel(key, { ...version, since: 0 }, { ifcProject: '', sampleIds });
      return { ...model, joined: start + index };
    }),
  };
}
