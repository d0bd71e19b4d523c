import {
  daysLeftInTrash,
  isSameProject,
  latestVersionOf,
  modelsOf,
  type Project,
  PROJECT_FILE_KINDS,
  type ProjectListing,
  type ProjectStore,
} from '../../features/projects';
import { joinSavedUpdates, missingFrom, parseSavedUpdate } from '../../review/storage/saved-update';
import { storedFiles } from '../storage/stores';
import type { ProjectCatalog } from './catalog';
import { unsentMarksOf } from './unsent-marks';

const copyIn = (listing: ProjectListing | undefined, { id }: Project) =>
  listing?.projects.find((project) => project.id === id);

/**
 * Sends the data folder what only this browser has, and purges this browser's copies of projects that were deleted
 * long ago. What fails is tried again at the next visit.
 */
export async function reconcile(catalog: ProjectCatalog): Promise<void> {
  for (const project of catalog.projects) await reconcileProject(catalog, project).catch(() => undefined);
}

async function reconcileProject(catalog: ProjectCatalog, project: Project): Promise<void> {
  const { browser, server, latest } = catalog;
  const inBrowser = copyIn(latest.inBrowser, project);
  // Without the data folder, nobody can tell whether the deletion has been undone there.
  if (!inBrowser || (server && !latest.onDisk)) return;
  if (project.isDeleted.value && daysLeftInTrash(project) === 0) {
    const deleted = { ...inBrowser, isDeleted: project.isDeleted };
    if (await browser.isDueForPurging(deleted)) await browser.purge(deleted);
    return;
  }
  if (!isSameProject(inBrowser, project)) await browser.save(project);
  if (!server) return;
  const onDisk = copyIn(latest.onDisk, project);
  const marks = unsentMarksOf(project.id);
  if (!onDisk || marks.length > 0) {
    await copyFiles(project.id, browser, server);
    await copyReview(project.id, browser, server);
  }
  if (!isSameProject(onDisk, project)) await server.save(project);
  if (!onDisk || marks.length > 0) await sendStoredModels(project);
  for (const removeMark of marks) removeMark();
}

export async function copyFiles(id: string, from: ProjectStore, to: ProjectStore): Promise<void> {
  for (const kind of PROJECT_FILE_KINDS) {
    const present = new Set(await to.listFiles(id, kind));
    for (const name of (await from.listFiles(id, kind)).filter((each) => !present.has(each))) {
      const bytes = await from.readFile(id, kind, name);
      if (bytes) await to.writeFile(id, kind, name, bytes);
    }
  }
}

async function copyReview(id: string, from: ProjectCatalog['browser'], to: ProjectStore): Promise<void> {
  const target = to.reviewOf(id);
  const stored = (await target.read()).map(parseSavedUpdate);
  const own = (await from.reviewOf(id).read()).map(parseSavedUpdate);
  const missing = missingFrom(joinSavedUpdates(stored), joinSavedUpdates(own));
  // A review that is new to the data folder keeps the time of its last change.
  if (missing)
    await target.append(missing, stored.length === 0 ? await from.logOf(id).lastChange() : undefined);
}

async function sendStoredModels(project: Project): Promise<void> {
  for (const { sha256 } of modelsOf(project).map(latestVersionOf)) {
    const file = await storedFiles().get(sha256);
    if (file) await sendModel(sha256, file);
  }
}

/** With a copy in the data folder, a project opens in any browser. The server refuses one that is over its limit. */
export async function sendModel(sha256: string, file: Blob): Promise<void> {
  const { serverApi } = await import('../walkthrough/upload');
  const upload = serverApi().upload(
    sha256,
    () => Promise.resolve(file),
    () => undefined,
  );
  await upload.catch(() => undefined);
}
