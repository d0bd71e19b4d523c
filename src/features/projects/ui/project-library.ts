import type { ReadonlySignal } from '@preact/signals-core';
import type { Records } from '../../../review/records';
import type { Project } from '../project';
import type { ProjectListing, ProjectSummary } from '../project-store';
import type { Resemblance } from '../resemblance';
import type { VersionReport } from '../version-report';

/** The project that a tab has open. It is listed only once its review has something in it. */
export interface CurrentProject {
  readonly id: string;
  readonly records: ReadonlySignal<Records>;
  readonly report: ReadonlySignal<VersionReport | undefined>;
  /** Ends the report. The next one compares with the versions that are open now. */
  markChecked(): void;
}

/** What a person can do with projects. Each action tells them how it went. */
export interface ProjectActions {
  open(project: Project): Promise<void>;
  rename(project: Project, name: string): Promise<void>;
  exportReview(project: Project): Promise<void>;
  setDeleted(project: Project, isDeleted: boolean): Promise<void>;
  removeModel(project: Project, key: string): Promise<void>;
  /** Takes the open model for a version of the project's first, and goes on in that project. */
  useForOpenModel(project: Project): Promise<void>;
  /** Puts the open review back as it was at a restore point, as one undo step. */
  restore(time: number): Promise<void>;
  /** Says whether the open files are versions of the models that they resemble. */
  answer(question: Resemblance, areVersions: boolean): Promise<void>;
  /** Opens the files that have changed on disk again. */
  reloadFiles(): Promise<void>;
}

/** The projects of the person at this tab. */
export interface ProjectLibrary {
  readonly listing: ReadonlySignal<ProjectListing>;
  /** By the id of each project. */
  readonly summaries: ReadonlySignal<ReadonlyMap<string, ProjectSummary>>;
  /** The times of the open project's restore points, oldest first. */
  readonly restorePoints: ReadonlySignal<readonly number[]>;
  /** It is undefined for a guest in a walkthrough. */
  readonly current: ReadonlySignal<CurrentProject | undefined>;
  readonly question: ReadonlySignal<Resemblance | undefined>;
  /** The names of the open files that have changed on disk. */
  readonly changedFiles: ReadonlySignal<readonly string[]>;
  /** Ends a sentence that starts "Reviews are kept". */
  readonly place: string;
  /** Brings the listing, the summaries and the restore points up to date. */
  refresh(): void;
  ignoreChangedFiles(): void;
  /** Runs an action, whose code is fetched when the first is wanted. A failure is told to the person. */
  act(action: (actions: ProjectActions) => Promise<void>): void;
}

declare module '../../../registry/platform' {
  interface Platform {
    readonly projects: ProjectLibrary;
  }
}
