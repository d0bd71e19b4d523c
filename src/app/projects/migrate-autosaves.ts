import { REVIEW_REGISTRY } from '../../features';
import {
  documentOf,
  folderOfProject,
  type Project,
  PROJECT_ID_PATTERN,
  type ProjectFolder,
  projectForReview,
  type ProjectListing,
} from '../../features/projects';
import { messageOf } from '../../ifc/input-error';
import { REVIEW_FORMAT } from '../../review/records';
import type { FileStore } from '../../review/storage/file-store';
import { parseSavedUpdate, type SavedUpdate } from '../../review/storage/saved-update';
import { UpdateLog } from '../../review/storage/update-log';
import { locationOfUrl, sampleRequest } from '../loading/model-requests';
import { preferenceNames, readPreference } from '../storage/preferences';
import { readOldAutosave } from '../storage/release-1-autosaves';
import { storedFiles } from '../storage/stores';
import { markUnsent } from './unsent-marks';

/** The key of release 1's sample building, of which it kept neither a copy nor the name. */
const SAMPLE_KEY = 'ffe5bc68c29d982d';

/** Copies release 1's autosave into the log in a folder. It does so again if a page of release 1 has saved since. */
export async function migrateAutosave(saved: SavedUpdate, files: FileStore, folder: string): Promise<void> {
  const marker = `${folder}/release-1/${saved.update.length}-${saved.personal?.length ?? 0}`;
  if (await files.read(marker)) return;
  const document = documentOf([saved], REVIEW_REGISTRY);
  for (const [hash, bytes] of document.blobs.held) await files.write(`${folder}/blobs/${hash}`, bytes);
  const times = [...document.records.peek().values()].map(({ created }) => created);
  const lastChange = Math.min(
    Date.now(),
    times.reduce((latest, time) => Math.max(latest, time), 0),
  );
  const log = new UpdateLog(files, folder);
  const isFirst = (await log.lastChange()) === undefined;
  const migrated = { format: REVIEW_FORMAT, update: document.encode(), personal: saved.personal };
  await log.append(migrated, isFirst && lastChange > 0 ? lastChange : Date.now());
  await files.write(marker, new Uint8Array());
}

/** Makes a project of each of release 1's reviews, which it kept by the hash of a file that may be long gone. */
export async function adoptAutosaves(
  slots: readonly string[],
  browser: ProjectFolder,
): Promise<ProjectListing> {
  const projects: Project[] = [];
  const unreadable = [];
  for (const id of slots.filter((slot) => PROJECT_ID_PATTERN.test(slot))) {
    try {
      await migrateAutosave(parseSavedUpdate(await readOldAutosave(id)), browser.files, folderOfProject(id));
      const document = documentOf(await browser.logOf(id).read(), REVIEW_REGISTRY);
      const project = projectForReview(id, [{ key: id, ...(await describeFile(id)) }], document);
      markUnsent(id);
      await browser.save(project);
      projects.push(project);
    } catch (error) {
      unreadable.push({ id, cause: messageOf(error) });
    }
  }
  return { projects, unreadable };
}

/** Release 1 kept the names of its recent files, and the hash that each address last had. */
async function describeFile(key: string): Promise<{ sha256: string; fileName: string; location?: string }> {
  if (key === SAMPLE_KEY)
    return { sha256: key, fileName: sampleRequest().fileName, location: sampleRequest().location };
  const copy = (await storedFiles().contents()).find((entry) => entry.key.startsWith(key));
  const preference = preferenceNames('copy-').find((name) => readPreference(name)?.startsWith(key));
  const location = preference === undefined ? undefined : locationOfUrl(preference.slice('copy-'.length));
  return { sha256: copy?.key ?? key, fileName: copy?.name ?? `Earlier review ${key.slice(0, 6)}`, location };
}
