import { LONGEST_NAME } from '../../review/values';
import { type KeyedFacts, traitsOf } from './model-facts';
import {
  changeTo,
  hasHash,
  latestVersionOf,
  type ModelTraits,
  type ModelVersion,
  type Project,
  PROJECT_FORMAT,
  type ProjectModel,
  withModel,
} from './project';

/** Its first values have the time 0, so that they never win over a choice that somebody has made in another copy. */
export function newProject(id: string, fileName: string): Project {
  return {
    format: PROJECT_FORMAT,
    id,
    name: { value: fileName.replace(/(?<=.)\.[^.]*$/, '').slice(0, LONGEST_NAME), time: 0 },
    isDeleted: { value: false, time: 0 },
    shown: { value: [], time: 0 },
    models: [],
  };
}

/** Two tabs that start the same project choose the same id, and so share one review. */
export function newProjectId(firstKey: string, projects: readonly Project[]): string {
  const taken = new Set(projects.map(({ id }) => id));
  let id = firstKey;
  for (let number = 2; taken.has(id); number++) id = `${firstKey}-${number}`;
  return id;
}

export function newModel(key: string, version: ModelVersion, traits: ModelTraits): ProjectModel {
  return {
    key,
    joined: version.since,
    versions: [version],
    traits: { value: traits, time: 0 },
    checked: 0,
    isRemoved: { value: false, time: 0 },
    distinctFrom: [],
  };
}

/**
 * Notes in a project that these files are open together, as new models or as versions of those that it has.
 * @param time when they were opened
 */
export function withOpenModels(project: Project, files: readonly KeyedFacts[], time: number): Project {
  const keys = files.map(({ key }) => key);
  const shown = changeTo<readonly string[]>(project.shown, keys);
  return files.reduce((updated, file) => withOpenModel(updated, file, time), { ...project, shown });
}

function withOpenModel(project: Project, file: KeyedFacts, time: number): Project {
  if (project.models.some(({ key }) => key === file.key))
    return withModel(project, file.key, (model) => withVersion(model, file, time));
  const lastJoined = project.models.at(-1)?.joined ?? 0;
  const model = newModel(file.key, versionOf(file, Math.max(time, lastJoined + 1)), traitsOf(file));
  return { ...project, models: [...project.models, { ...model, traits: { ...model.traits, time } }] };
}

function withVersion(model: ProjectModel, file: KeyedFacts, time: number): ProjectModel {
  const latest = latestVersionOf(model);
  const isSamePlace = file.location === undefined || file.location === latest.location;
  const isLatest = latest.sha256 === file.sha256 && isSamePlace;
  const version = versionOf(file, Math.max(time, latest.since + 1));
  return {
    ...model,
    versions: isLatest ? model.versions : [...model.versions, version],
    traits: changeTo(model.traits, traitsOf(file)),
    isRemoved: changeTo(model.isRemoved, false),
  };
}

const versionOf = ({ sha256, fileName, location }: KeyedFacts, since: number): ModelVersion => ({
  sha256,
  fileName,
  location,
  since,
});

/** Lists each export once, oldest first, with the time at which it was first opened. */
export function distinctVersionsOf({ versions }: ProjectModel): ModelVersion[] {
  return versions.filter(
    ({ sha256 }, index) => versions.findIndex((earlier) => hasHash(earlier, sha256)) === index,
  );
}
