import {
  anchorNeededBefore,
  assignKeys,
  findProject,
  latestVersionOf,
  type ModelFacts,
  newProjectId,
  type Project,
} from '../../features/projects';
import { itemAt } from '../../geometry/math/lists';
import { modelKey } from '../../model/model';
import type { ModelSource, OutlinedModel } from '../loading/model-loader';
import { fromVersion, type ModelRequest, requestAgain } from '../loading/model-requests';
import type { OpeningPlan } from '../opening-plan';
import { isSeatSlot } from './browser-projects';
import type { ProjectCatalog } from './catalog';

type AnyModel = Pick<ModelSource, 'request' | 'file'> & {
  readonly facts: ModelFacts;
  readonly isContext: boolean;
};

export interface Opening {
  /** The open models that the new ones go beside. */
  readonly staying: readonly ModelSource[];
  readonly added: readonly OutlinedModel[];
  /** The slot of the review that the staying models are in. */
  readonly openSlot: string | undefined;
  /** The slot of the review that they must all go to, if there is no choice. */
  readonly fixedSlot: string | undefined;
  /** The project that wins if several have the same models. */
  readonly preferredId: string | undefined;
  readonly signal: AbortSignal;
}

export type ProjectChoice =
  /** `keys` has one for each added model. */
  | { readonly slot: string; readonly keys: readonly string[]; readonly remark?: string | undefined }
  /** The opening has to start again, as this plan says. */
  | { readonly restart: OpeningPlan };

/** A glTF beside a model is a record of the review, and may stand in many projects. */
export const projectSourcesOf = <Source extends { readonly isContext: boolean }>(
  sources: readonly Source[],
): Source[] => sources.filter((source, index) => index === 0 || !source.isContext);

/** Finds the project of the models that are being opened, and the key that each has in it. */
export async function chooseProject(
  catalog: ProjectCatalog,
  opening: Opening,
  projects = catalog.projects,
): Promise<ProjectChoice> {
  const { staying, added, openSlot, fixedSlot } = opening;
  const all: AnyModel[] = [...staying, ...added];
  const members = projectSourcesOf(all);
  const facts = members.map((member) => member.facts);
  const found =
    fixedSlot === undefined
      ? await findProject(projects, facts, catalog.readElementIds, opening.preferredId)
      : undefined;
  const slot = fixedSlot ?? found?.id ?? openSlot;
  const project = slot === undefined || isSeatSlot(slot) ? undefined : catalog.find(slot);
  const movesProject = openSlot !== undefined && slot !== openSlot;

  const knownKeyOf = (member: AnyModel) => {
    const source = staying.find((each) => each === member);
    if (!source) return member.request.key;
    return movesProject ? undefined : source.model.key;
  };
  const keyed = members.map((member) => ({ ...member.facts, key: knownKeyOf(member) }));
  const memberKeys = await assignKeys(project, keyed, catalog.readElementIds);
  const keyOf = (model: AnyModel) => memberKeys[members.indexOf(model)] ?? modelKey(model.facts.sha256);
  const first = itemAt(all, 0);
  const requests = all.map((model) => requestAgain(model, keyOf(model)));

  const anchor = found && anchorNeededBefore(found, first.facts, keyOf(first));
  if (found && anchor) {
    const version = latestVersionOf(anchor);
    const request =
      requests.find(({ key }) => key === anchor.key) ??
      (await ifReadable(fromVersion(version, anchor.key), opening));
    if (!request) return chooseWithout(found, catalog, opening, projects);
    return {
      restart: { requests: [request, ...requests.filter((other) => other !== request)], projectId: found.id },
    };
  }
  if (movesProject) return { restart: { requests, projectId: slot } };
  return { slot: slot ?? newProjectId(keyOf(first), catalog.projects), keys: added.map(keyOf) };
}

async function ifReadable(request: ModelRequest, { signal }: Opening): Promise<ModelRequest | undefined> {
  const file = await request.read(signal).catch(() => undefined);
  return file && requestAgain({ request, file }, request.key);
}

async function chooseWithout(
  project: Project,
  catalog: ProjectCatalog,
  opening: Opening,
  projects: readonly Project[],
): Promise<ProjectChoice> {
  const others = projects.filter((other) => other !== project);
  const { fileName } = latestVersionOf(itemAt(project.models, 0));
  const remark = `The review of “${project.name.value}” is in the coordinates of ${fileName}. Open that file with this one to see it.`;
  return { ...(await chooseProject(catalog, opening, others)), remark };
}
