import { messageOf } from '../../ifc/input-error';
import type { ReviewRegistry } from '../../review/registry';
import { type FileStore, uniqueSuffix } from '../../review/storage/file-store';
import type { SavedUpdate } from '../../review/storage/saved-update';
import { UpdateLog } from '../../review/storage/update-log';
import { isSameProject, mergeProjects } from './merge-projects';
import { daysLeftInTrash, isPurged, parseProject, type Project, PROJECT_ID_PATTERN } from './project';
import type {
  ProjectFileKind,
  ProjectListing,
  ProjectReview,
  ProjectStore,
  ProjectSummary,
} from './project-store';
import { newProject } from './record-models';
import { countOpenIssues, documentOf } from './summary';

const ROOT = 'projects';
const DESCRIPTIONS = 'project';

export const folderOfProject = (id: string): string => `${ROOT}/${id}`;

interface Descriptions {
  readonly project: Project | undefined;
  /** The paths of the files that it was merged from. */
  readonly paths: readonly string[];
  readonly hasDamage: boolean;
}

/**
 * Keeps each project in a folder of a file store. A change to a project's description is a new file, and the older
 * ones are removed once it holds them too. So tabs and processes share the store without locks.
 */
export class ProjectFolder implements ProjectStore {
  private readonly compacting = new Set<string>();
  /** Counting issues reads the whole review, so each count is kept until the log's files change. */
  private readonly issueCounts = new Map<string, { readonly names: string; readonly count: number }>();

  /** @param compact compacts the log in a folder, on whichever thread suits */
  constructor(
    readonly files: FileStore,
    private readonly registry: ReviewRegistry,
    private readonly compact = (folder: string) => new UpdateLog(files, folder).compact(),
  ) {}

  async list(): Promise<ProjectListing> {
    const projects: Project[] = [];
    const unreadable: { id: string; cause: string }[] = [];
    const ids = (await this.files.list(ROOT)).filter((id) => PROJECT_ID_PATTERN.test(id));
    for (const id of ids) {
      try {
        const { project, hasDamage } = await this.readDescriptions(id);
        if (project) projects.push(project);
        else if (hasDamage)
          unreadable.push({ id, cause: 'its description is damaged. Open its model again' });
      } catch (error) {
        unreadable.push({ id, cause: messageOf(error) });
      }
    }
    return { projects, unreadable };
  }

  /** Throws for a project from a newer version. */
  async find(id: string): Promise<Project | undefined> {
    return (await this.readDescriptions(id)).project;
  }

  async save(project: Project): Promise<void> {
    const stored = await this.readDescriptions(project.id);
    const merged = stored.project ? mergeProjects(stored.project, project) : project;
    if (!isSameProject(stored.project, merged)) await this.replaceDescriptions(stored, merged);
  }

  reviewOf(id: string): ProjectReview {
    const log = this.logOf(id);
    let isChecked = false;
    return {
      damaged: log.damaged,
      read: async () => {
        if (!isChecked) await this.find(id);
        isChecked = true;
        return log.read();
      },
      append: async (saved, time) => {
        await log.append(saved, time);
        void this.compactIfNeeded(folderOfProject(id));
      },
    };
  }

  logOf(id: string): UpdateLog {
    return new UpdateLog(this.files, folderOfProject(id));
  }

  async summaryOf(id: string): Promise<ProjectSummary> {
    const log = this.logOf(id);
    const names = (await log.names()).join();
    let counted = this.issueCounts.get(id);
    if (counted?.names !== names) {
      counted = { names, count: countOpenIssues(documentOf(await log.read(), this.registry).records.peek()) };
      this.issueCounts.set(id, counted);
    }
    return { lastChange: await log.lastChange(), openIssues: counted.count };
  }

  async restorePointsOf(id: string): Promise<number[]> {
    // Yesterday's is otherwise made only by today's first change.
    await this.compactIfNeeded(folderOfProject(id));
    return this.logOf(id).restorePoints();
  }

  addRestorePoint(id: string): Promise<void> {
    return this.logOf(id).addRestorePoint();
  }

  readRestorePoint(id: string, time: number): Promise<SavedUpdate> {
    return this.logOf(id).readRestorePoint(time);
  }

  listFiles(id: string, kind: ProjectFileKind): Promise<string[]> {
    return this.files.list(`${folderOfProject(id)}/${kind}`);
  }

  readFile(id: string, kind: ProjectFileKind, name: string): Promise<Uint8Array | undefined> {
    return this.files.read(`${folderOfProject(id)}/${kind}/${name}`);
  }

  writeFile(id: string, kind: ProjectFileKind, name: string, bytes: Uint8Array): Promise<void> {
    return this.files.write(`${folderOfProject(id)}/${kind}/${name}`, bytes);
  }

  /** Whether a project was deleted long enough ago. A tab that has gone on working in it puts that off. */
  async isDueForPurging(project: Project): Promise<boolean> {
    if (!project.isDeleted.value || isPurged(project) || daysLeftInTrash(project) > 0) return false;
    const time = (await this.logOf(project.id).lastChange()) ?? 0;
    return daysLeftInTrash({ ...project, isDeleted: { value: true, time } }) === 0;
  }

  /** Removes all but the id and the time of deletion. Those stay, so that no other copy brings the project back. */
  async purge({ id, isDeleted }: Project): Promise<void> {
    const folder = folderOfProject(id);
    for (const name of await this.files.list(folder)) {
      if (name !== DESCRIPTIONS) await this.files.remove(`${folder}/${name}`);
    }
    await this.replaceDescriptions(await this.readDescriptions(id), { ...newProject(id, ''), isDeleted });
  }

  /** If it fails, the log stays as it is, and the next save tries again. */
  async compactIfNeeded(folder: string): Promise<void> {
    if (this.compacting.has(folder)) return;
    this.compacting.add(folder);
    const needed = new UpdateLog(this.files, folder).needsCompacting();
    await needed.then((isNeeded) => (isNeeded ? this.compact(folder) : undefined)).catch(() => undefined);
    this.compacting.delete(folder);
  }

  private async readDescriptions(id: string, lastListing?: string): Promise<Descriptions> {
    const folder = `${folderOfProject(id)}/${DESCRIPTIONS}`;
    const names = (await this.files.list(folder)).filter((name) => name.endsWith('.json'));
    const paths: string[] = [];
    let project: Project | undefined;
    for (const path of names.map((name) => `${folder}/${name}`)) {
      const bytes = await this.files.read(path);
      // A file that has vanished was just merged into one that this listing lacks.
      if (!bytes && names.join() !== lastListing) return this.readDescriptions(id, names.join());
      const copy = bytes && parseProject(parseJson(bytes));
      if (copy?.id !== id) continue;
      project = project ? mergeProjects(project, copy) : copy;
      paths.push(path);
    }
    return { project, paths, hasDamage: paths.length < names.length };
  }

  private async replaceDescriptions({ paths }: Descriptions, project: Project): Promise<void> {
    const path = `${folderOfProject(project.id)}/${DESCRIPTIONS}/${Date.now()}-${uniqueSuffix()}.json`;
    await this.files.write(path, new TextEncoder().encode(`${JSON.stringify(project, null, 1)}\n`));
    for (const oldPath of paths) await this.files.remove(oldPath);
  }
}

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}
