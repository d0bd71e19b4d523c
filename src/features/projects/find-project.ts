import { federationPlacement } from '../../model/federation';
import { modelKey } from '../../model/model';
import { type ModelFacts, sharedFraction } from './model-facts';
import { hasHash, latestVersionOf, modelsOf, type Project, type ProjectModel } from './project';

/** Gives the ids of all the elements of a version, if they were stored. */
export type ReadElementIds = (project: Project, sha256: string) => Promise<Iterable<string> | undefined>;

/** A file may have its key already, as one that is open has. */
type FileToMatch = ModelFacts & { readonly key?: string | undefined };

/** How surely a file is a version of a model. A match of any strength needs no question. */
const STRENGTH = { none: 0, content: 1, place: 2, contentAndPlace: 3 };

interface Match {
  readonly file: FileToMatch;
  readonly model: ProjectModel;
  readonly strength: number;
}

/**
 * Finds the project that has the most of these files, whatever their order.
 * @param preferredId wins over projects that have as many of them
 */
export async function findProject(
  projects: readonly Project[],
  files: readonly ModelFacts[],
  readElementIds: ReadElementIds,
  preferredId?: string,
): Promise<Project | undefined> {
  const candidates = [];
  for (const project of projects.filter(({ isDeleted }) => !isDeleted.value)) {
    const matches = await matchModels(project, files, readElementIds);
    const strength = matches.reduce((sum, match) => sum + match.strength, 0);
    if (matches.length > 0) candidates.push({ project, count: matches.length, strength });
  }
  candidates.sort(
    (a, b) =>
      b.count - a.count ||
      Number(b.project.id === preferredId) - Number(a.project.id === preferredId) ||
      b.strength - a.strength ||
      modelsOf(a.project).length - modelsOf(b.project).length ||
      startOf(a.project) - startOf(b.project),
  );
  return candidates[0]?.project;
}

/** Gives each file the key of the model that it is a version of, or else a key that no model has. */
export async function assignKeys(
  project: Project | undefined,
  files: readonly FileToMatch[],
  readElementIds: ReadElementIds,
): Promise<string[]> {
  const used = new Set(files.flatMap(({ key }) => key ?? []));
  const unkeyed = files.filter(({ key }) => key === undefined);
  const free = project && { ...project, models: project.models.filter(({ key }) => !used.has(key)) };
  const matches = free ? await matchModels(free, unkeyed, readElementIds) : [];
  for (const { model } of matches) used.add(model.key);
  return files.map((file) => {
    const known = file.key ?? matches.find((match) => match.file === file)?.model.key;
    if (known !== undefined) return known;
    // A model's first version may be opened beside a later one, which has its key.
    return used.has(modelKey(file.sha256)) ? modelKey(file.sha256.slice(16)) : modelKey(file.sha256);
  });
}

/** A review is in the coordinates of its project's first model. Gives that model if this file's are others. */
export function anchorNeededBefore(
  project: Project,
  file: ModelFacts,
  key: string,
): ProjectModel | undefined {
  const [anchor] = project.models;
  const frame = anchor?.traits.value.georeference;
  if (!anchor || !frame || anchor.key === key) return undefined;
  const isElsewhere = federationPlacement(file.georeference, { mapAxes: undefined, ...frame }) !== undefined;
  return isElsewhere ? anchor : undefined;
}

const startOf = (project: Project) => project.models[0]?.joined ?? 0;

/** Pairs files with models, the surest first. Each is in at most one pair. */
async function matchModels(
  project: Project,
  files: readonly FileToMatch[],
  readElementIds: ReadElementIds,
): Promise<Match[]> {
  const possible: Match[] = [];
  for (const model of modelsOf(project)) {
    for (const file of files) {
      const strength = await strengthOf(project, model, file, readElementIds);
      if (strength > STRENGTH.none) possible.push({ file, model, strength });
    }
  }
  const matches: Match[] = [];
  for (const match of possible.sort((a, b) => b.strength - a.strength)) {
    if (!matches.some(({ file, model }) => file === match.file || model === match.model)) matches.push(match);
  }
  return matches;
}

export const hasBeenAt = ({ versions }: ProjectModel, { location }: ModelFacts): boolean =>
  location !== undefined && versions.some((version) => version.location === location);

async function strengthOf(
  project: Project,
  model: ProjectModel,
  file: ModelFacts,
  readElementIds: ReadElementIds,
): Promise<number> {
  const isKnown = model.versions.some((version) => hasHash(version, file.sha256));
  if (!hasBeenAt(model, file)) return isKnown ? STRENGTH.content : STRENGTH.none;
  if (isKnown) return STRENGTH.contentAndPlace;
  if (sharedFraction(model.traits.value, file) > 0) return STRENGTH.place;
  // The sample can miss the few elements that are left after a large change.
  const allIds = (await readElementIds(project, latestVersionOf(model).sha256)) ?? [];
  return [...allIds].some((id) => file.elementIds.has(id)) ? STRENGTH.place : STRENGTH.none;
}
