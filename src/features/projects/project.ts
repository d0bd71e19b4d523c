import * as z from 'zod/mini';
import { itemAt } from '../../geometry/math/lists';
import { InputError } from '../../ifc/input-error';
import { LONGEST_NAME, point, readonlyList } from '../../review/values';

/** Raise this, and add a fixture, whenever a project's files change their meaning. */
export const PROJECT_FORMAT = 1;
export const DAYS_IN_TRASH = 30;
const DAY = 86_400_000;

/** The sample building's address changes with each build, so this stands for it. */
export const SAMPLE_LOCATION = 'sample';

/** An id is the key of the project's first model. A number follows if an earlier project has that id. */
export const PROJECT_ID_PATTERN = /^[0-9a-f]{16}(-\d{1,6})?$/;

/** Of two copies of such a value, the one with the later time wins. */
const timed = <Value extends z.core.$ZodType>(value: Value) => z.object({ value, time: z.number() });

export interface Timed<Value> {
  readonly value: Value;
  readonly time: number;
}

const versionSchema = z.object({
  /** For a review of release 1 whose file is gone, only the first 16 digits are known. */
  sha256: z.string().check(z.regex(/^[0-9a-f]{16,64}$/)),
  fileName: z.string(),
  /** The path or address that it came from. A dropped file has none. */
  location: z.optional(z.string()),
  /** When it became the version that is reviewed. */
  since: z.number(),
});

const axes = z.object({ origin: point, x: point, y: point, z: point });

/** What tells whether another file is a version of this model. They are those of its latest version. */
const traitsSchema = z.object({
  ifcProject: z.string(),
  /** The GlobalIds of a few of its elements. */
  sampleIds: readonlyList(z.string()),
  georeference: z.optional(z.object({ mapAxes: z.optional(axes), location: point })),
});

const modelSchema = z.object({
  /** What the review's records call the model, in every version. */
  key: z.string().check(z.regex(/^[0-9a-f]{16}$/)),
  joined: z.number(),
  /** The oldest comes first. A version that is taken up again is listed again. */
  versions: z.array(versionSchema).check(z.minLength(1)),
  traits: timed(traitsSchema),
  /** When somebody last went through what a new version had changed. */
  checked: z.number(),
  isRemoved: timed(z.boolean()),
  /** The models that somebody has said this is no version of, each as a project's id, a slash and a key. */
  distinctFrom: readonlyList(z.string()),
});

const projectSchema = z.object({
  format: z.number(),
  id: z.string().check(z.regex(PROJECT_ID_PATTERN)),
  name: timed(z.string().check(z.maxLength(LONGEST_NAME))),
  isDeleted: timed(z.boolean()),
  /** The keys of the models that were last open together. */
  shown: timed(readonlyList(z.string())),
  /** The review is in the coordinates of the first. Only a project that has been purged has none. */
  models: readonlyList(modelSchema),
});

/** One export of a model. */
export type ModelVersion = z.infer<typeof versionSchema>;
export type ModelTraits = z.infer<typeof traitsSchema>;
export type ProjectModel = z.infer<typeof modelSchema>;
export type Project = z.infer<typeof projectSchema>;

export class NewerProjectError extends InputError {
  constructor() {
    super('the project is from a newer version of Sitewalk, and was left untouched');
  }
}

/** Gives undefined for what is no project, and throws for one from a newer version. */
export function parseProject(json: unknown): Project | undefined {
  const format = z.object({ format: z.number() }).safeParse(json).data?.format ?? 0;
  if (format > PROJECT_FORMAT) throw new NewerProjectError();
  return projectSchema.safeParse(json).data;
}

/** The new value wins over the old one even if the clock has gone back. */
export function changeTo<Value>(before: Timed<Value>, value: Value): Timed<Value> {
  if (JSON.stringify(value) === JSON.stringify(before.value)) return before;
  return { value, time: Math.max(Date.now(), before.time + 1) };
}

export const modelsOf = (project: Project): ProjectModel[] =>
  project.models.filter(({ isRemoved }) => !isRemoved.value);

export const latestVersionOf = ({ versions }: ProjectModel): ModelVersion =>
  itemAt(versions, versions.length - 1);

/** Gives the version that was being reviewed at a time. */
export const versionAt = ({ versions }: ProjectModel, time: number): ModelVersion =>
  versions.findLast(({ since }) => since <= time) ?? itemAt(versions, 0);

export const hasHash = (version: ModelVersion, sha256: string): boolean => sha256.startsWith(version.sha256);

/** Gives the whole days for which deleting can still be undone. At zero, the project is purged. */
export const daysLeftInTrash = ({ isDeleted }: Project): number =>
  Math.max(0, Math.ceil(DAYS_IN_TRASH - (Date.now() - isDeleted.time) / DAY));

export const isPurged = (project: Project): boolean => project.models.length === 0;

export function withModel(
  project: Project,
  key: string,
  change: (model: ProjectModel) => ProjectModel,
): Project {
  return { ...project, models: project.models.map((model) => (model.key === key ? change(model) : model)) };
}
