export { anchorNeededBefore, assignKeys, findProject, type ReadElementIds } from './find-project';
export { type Inventory, readInventory, writeInventory } from './inventory';
export { isSameProject, mergeProjects } from './merge-projects';
export { factsOf, type KeyedFacts, type ModelFacts } from './model-facts';
export {
  changeTo,
  DAYS_IN_TRASH,
  daysLeftInTrash,
  hasHash,
  isPurged,
  latestVersionOf,
  modelsOf,
  type ModelVersion,
  parseProject,
  type Project,
  PROJECT_ID_PATTERN,
  type ProjectModel,
  SAMPLE_LOCATION,
  withModel,
} from './project';
export { folderOfProject, ProjectFolder } from './project-folder';
export {
  PROJECT_FILE_KINDS,
  type ProjectFileKind,
  type ProjectListing,
  type ProjectReview,
  type ProjectStore,
  type ProjectSummary,
} from './project-store';
export { newProject, newProjectId, withOpenModels } from './record-models';
export { findResemblances, referenceTo, type Resemblance } from './resemblance';
export { projectForReview } from './stranded-review';
export { documentOf } from './summary';
export { describeFit, VersionReport } from './version-report';
