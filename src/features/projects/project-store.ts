import type { ReviewStore } from '../../review/storage/autosave';
import type { SavedUpdate } from '../../review/storage/saved-update';
import type { Project } from './project';

/** A project's files that never change: pictures and attachments by their hash, and inventories by their model's. */
export const PROJECT_FILE_KINDS = ['blobs', 'inventories'] as const;
export type ProjectFileKind = (typeof PROJECT_FILE_KINDS)[number];

export interface ProjectListing {
  /** Deleted projects are among them. */
  readonly projects: readonly Project[];
  readonly unreadable: readonly { readonly id: string; readonly cause: string }[];
}

export interface ProjectSummary {
  /** It is undefined for a review that nobody has changed. */
  readonly lastChange?: number | undefined;
  readonly openIssues: number;
}

export interface ProjectReview extends ReviewStore {
  /** The names of the files that could not be read. */
  readonly damaged: ReadonlySet<string>;
  read(): Promise<SavedUpdate[]>;
  /** @param time when the change was made, if that was not now */
  append(saved: SavedUpdate, time?: number): Promise<void>;
}

/** A place where projects are kept: this browser, or the server's data folder. */
export interface ProjectStore {
  list(): Promise<ProjectListing>;
  /** Merges the project with what is stored of it. */
  save(project: Project): Promise<void>;
  /** Each call gives an object that starts reading from the beginning. */
  reviewOf(id: string): ProjectReview;
  summaryOf(id: string): Promise<ProjectSummary>;
  /** Gives the time of each, oldest first. */
  restorePointsOf(id: string): Promise<number[]>;
  /** Makes one of the review as it is now. */
  addRestorePoint(id: string): Promise<void>;
  readRestorePoint(id: string, time: number): Promise<SavedUpdate>;
  listFiles(id: string, kind: ProjectFileKind): Promise<string[]>;
  readFile(id: string, kind: ProjectFileKind, name: string): Promise<Uint8Array | undefined>;
  writeFile(id: string, kind: ProjectFileKind, name: string, bytes: Uint8Array): Promise<void>;
}
