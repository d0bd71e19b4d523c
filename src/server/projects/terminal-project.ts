import { readFile } from 'node:fs/promises';
import type { RoomModel } from '../../features/collaboration';
import {
  anchorNeededBefore,
  assignKeys,
  factsOf,
  findProject,
  type KeyedFacts,
  type ModelFacts,
  newProject,
  newProjectId,
  type Project,
  type ReadElementIds,
  readInventory,
  withOpenModels,
} from '../../features/projects';
import { itemAt } from '../../geometry/math/lists';
import { readOutline } from '../../ifc/outline';
import { parseIfcSource } from '../../ifc/source/parse-ifc-source';
import type { ServerServices } from '../services';

type ProjectServices = Pick<ServerServices, 'projects' | 'models'>;

/**
 * Finds or starts the project of the models on the command line, as the owner's page would, since guests may come first.
 * @param files have been imported into the store of models
 */
export async function projectOfFiles(
  services: ProjectServices,
  files: readonly (RoomModel & { readonly location: string })[],
): Promise<{ project: Project; models: RoomModel[] }> {
  const facts: ModelFacts[] = [];
  for (const file of files) {
    const source = await parseIfcSource(await readFile(services.models.sourcePathOf(file.sha256)));
    facts.push(factsOf(file, readOutline(source)));
  }
  const { projects } = await services.projects.list();
  const { found, keyed } = await place(services, projects, facts);
  const first = itemAt(keyed, 0);
  const before = found ?? newProject(newProjectId(first.key, projects), first.fileName);
  const project = withOpenModels(before, keyed, Date.now());
  await services.projects.save(project);
  return { project, models: keyed.map(({ sha256, fileName, key }) => ({ sha256, fileName, key })) };
}

async function place(
  services: ProjectServices,
  projects: readonly Project[],
  facts: readonly ModelFacts[],
): Promise<{ found: Project | undefined; keyed: KeyedFacts[] }> {
  const readElementIds: ReadElementIds = async ({ id }, sha256) => {
    const bytes = await services.projects.readFile(id, 'inventories', sha256);
    const inventory = bytes && (await readInventory(bytes).catch(() => undefined));
    return inventory?.keys();
  };
  const found = await findProject(projects, facts, readElementIds);
  const keys = await assignKeys(found, facts, readElementIds);
  const keyed = facts.map((each, index) => ({ ...each, key: itemAt(keys, index) }));
  const anchor = found && anchorNeededBefore(found, itemAt(facts, 0), itemAt(keys, 0));
  if (!anchor) return { found, keyed };
  const first = keyed.find(({ key }) => key === anchor.key);
  if (first) return { found, keyed: [first, ...keyed.filter((other) => other !== first)] };
  const others = projects.filter((other) => other !== found);
  return place(services, others, facts);
}
