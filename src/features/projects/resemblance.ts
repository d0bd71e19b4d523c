import { anchorNeededBefore, hasBeenAt } from './find-project';
import { type KeyedFacts, sharedFraction } from './model-facts';
import { hasHash, latestVersionOf, modelsOf, type Project, type ProjectModel } from './project';

/** The weight of each sign that a file is a version of a model. */
const WEIGHTS = { content: 16, elements: 8, place: 4, name: 2, ifcProject: 1 };
/** Models of different trades share a few elements, such as the columns. Versions share at least this fraction. */
const LEAST_SHARED = 0.2;
/** Words that tell exports of one model apart. */
const VERSION_WORD =
  /^(old|new|before|after|final|latest|draft|copy|reviewed|(v|r|p|rev)\d+|rev[a-z]?|\d{6,})$/;

export type Evidence = keyof typeof WEIGHTS;

export interface Likeness {
  readonly file: KeyedFacts;
  readonly model: ProjectModel;
  /** The weightiest comes first. */
  readonly evidence: readonly Evidence[];
}

/** A project with models that the open files may be versions of. Only a person can tell. */
export interface Resemblance {
  readonly project: Project;
  readonly pairs: readonly Likeness[];
}

export const referenceTo = (project: Project, key: string): string => `${project.id}/${key}`;

/**
 * Lists the likeliest first.
 * @param open the project that the files are open in, with them in it, whether or not it has been saved
 */
export function findResemblances(
  projects: readonly Project[],
  open: Project,
  files: readonly KeyedFacts[],
): Resemblance[] {
  const others = projects.filter(({ id, isDeleted }) => id !== open.id && !isDeleted.value);
  const scoreOf = ({ pairs }: Resemblance) => pairs.reduce((sum, pair) => sum + weightOf(pair), 0);
  const lastUseOf = ({ pairs }: Resemblance) =>
    Math.max(...pairs.map(({ model }) => latestVersionOf(model).since));
  return [open, ...others]
    .map((project) => ({ project, pairs: pairUp(project, open, files) }))
    .filter((resemblance) => resemblance.pairs.length > 0 && sharesCoordinates(resemblance, files))
    .sort((a, b) => scoreOf(b) - scoreOf(a) || lastUseOf(b) - lastUseOf(a));
}

const weightOf = ({ evidence }: Likeness) => evidence.reduce((sum, sign) => sum + WEIGHTS[sign], 0);

/** What was placed in these files' coordinates could not go into a review that has others. */
function sharesCoordinates({ project, pairs }: Resemblance, [first]: readonly KeyedFacts[]): boolean {
  if (!first) return false;
  const key = pairs.find(({ file }) => file === first)?.model.key ?? first.key;
  return anchorNeededBefore(project, first, key) === undefined;
}

function pairUp(project: Project, open: Project, files: readonly KeyedFacts[]): Likeness[] {
  const isOpen = ({ key }: ProjectModel) => project === open && files.some((file) => file.key === key);
  const possible = modelsOf(project)
    .filter((model) => !isOpen(model))
    .flatMap((model) => files.map((file) => ({ file, model, evidence: evidenceFor(model, file) })))
    .filter((likeness) => isWorthAsking(likeness, project, open));
  const pairs: Likeness[] = [];
  for (const pair of possible.sort((a, b) => weightOf(b) - weightOf(a))) {
    if (!pairs.some(({ file, model }) => file === pair.file || model === pair.model)) pairs.push(pair);
  }
  return pairs;
}

function isWorthAsking({ file, model, evidence }: Likeness, project: Project, open: Project): boolean {
  const own = open.models.find(({ key }) => key === file.key);
  if (!own || own.distinctFrom.includes(referenceTo(project, model.key))) return false;
  if (model.distinctFrom.includes(referenceTo(open, own.key))) return false;
  if (evidence.includes('content')) return project !== open;
  // Only the later of two files can be a new version of the other.
  if (own.joined <= model.joined) return false;
  // The models of one building often have one IfcProject, so that alone says little about a file beside others.
  const isAlone = project !== open && own === open.models[0];
  return evidence.some((sign) => sign !== 'ifcProject' || isAlone);
}

function evidenceFor(model: ProjectModel, file: KeyedFacts): Evidence[] {
  const traits = model.traits.value;
  const signs: Record<Evidence, boolean> = {
    content: model.versions.some((version) => hasHash(version, file.sha256)),
    elements: sharedFraction(traits, file) >= LEAST_SHARED,
    place: hasBeenAt(model, file),
    name: stemOf(latestVersionOf(model).fileName) === stemOf(file.fileName),
    ifcProject: file.ifcProject !== '' && traits.ifcProject === file.ifcProject,
  };
  return (Object.keys(WEIGHTS) as Evidence[]).filter((sign) => signs[sign]);
}

/** Turns `House_rev2 2027-01-05 (1).ifc` into `house`. */
function stemOf(fileName: string): string {
  const name = fileName.toLowerCase().replace(/\.[^.]*$/, '');
  const words = name.replace(/\d{4}-\d\d-\d\d|\(\d+\)/g, '').split(/[\s_.-]+/);
  return words.filter((word) => word !== '' && !VERSION_WORD.test(word)).join(' ') || name;
}
