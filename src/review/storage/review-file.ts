import * as z from 'zod/mini';
import { isEmptyBox } from '../../geometry/math/box';
import { tidy } from '../../geometry/math/vector';
import { InputError, messageOf } from '../../ifc/input-error';
import { displayName } from '../../model/element';
import type { LoadedModel } from '../../model/model';
import { hasChanged, REATTACHMENT_ID, remembered } from '../edits/reattachment';
import { findElement, splitKey } from '../element-keys';
import { recordsOfType, REVIEW_FORMAT, type ReviewRecord } from '../records';
import type { ReviewRegistry } from '../registry';
import type { Review } from '../review';

export const REVIEW_EXTENSION = 'sitewalk';
const MARK = 'sitewalk-review';

const versioned = z.object({ kind: z.literal(MARK), format: z.number() });
const reviewFileSchema = (registry: ReviewRegistry) =>
  z.object({
    models: z.array(z.object({ key: z.string(), fileName: z.string(), sha256: z.string() })),
    /** What the edits name, so that it can be told after the model has lost it. */
    elements: z.record(z.string(), remembered),
    records: z.array(registry.recordSchema),
  });

export type ReviewFile = z.infer<ReturnType<typeof reviewFileSchema>>;
type Remembered = z.infer<typeof remembered>;

/** Whether a file that starts like this is meant to be a review. */
export const looksLikeReview = (start: string): boolean => /^\s*\{/.test(start) && start.includes(MARK);

export function writeReviewFile(review: Review): string {
  const records = review.records.peek();
  const { revision } = review;
  const elements = { ...recordsOfType(records, 'reattachment')[0]?.elements };
  for (const key of recordsOfType(records, ...review.registry.editTypes).flatMap((edit) => edit.elements)) {
    const element = revision.find(key);
    if (!element) continue;
    const { className, box } = element;
    const place = isEmptyBox(box) ? {} : { box: { min: tidy(box.min), max: tidy(box.max) } };
    elements[key] ??= { name: displayName(element), className, ...place };
  }
  const file: ReviewFile = {
    models: review.models.map(({ key, fileName, sha256 }) => ({ key, fileName, sha256 })),
    elements,
    records: [...records.values()].sort((a, b) => a.created - b.created),
  };
  return `${JSON.stringify({ kind: MARK, format: REVIEW_FORMAT, ...file }, null, 1)}\n`;
}

export function readReviewFile(text: string, registry: ReviewRegistry): ReviewFile {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError(`the review is cut off or damaged (${messageOf(error)})`);
  }
  const format = versioned.safeParse(json).data?.format;
  if (format === undefined) throw new InputError('this is not a Sitewalk review');
  if (format > REVIEW_FORMAT)
    throw new InputError(
      `the review is from a newer version of Sitewalk (format ${format}), and was not opened`,
    );
  const { data, error } = reviewFileSchema(registry).safeParse(json);
  if (!data) throw new InputError(`the review is damaged at ${error.issues[0]!.path.join('.')}`);
  return data;
}

/**
 * Adds a saved review to the open one, as one undo step. Records of a model that is not open go to the open
 * model that has most of their GlobalIds. Those that fit nowhere are kept all the same.
 */
export function openReviewFile(review: Review, file: ReviewFile): void {
  const successors = successorsOf(file, review.models);
  const { definitions } = review.registry;
  const made = new Set(
    file.records.flatMap((record) => definitions.get(record.type)?.addedIds?.(record) ?? []),
  );
  const rekey = (key: string) => {
    const [modelKey, id] = splitKey(key);
    const model = successors.get(modelKey);
    // Where the model has taken a new element over, the edits that placed it must not apply a second time.
    return model && !(made.has(id) && model.find(id)) ? `${model.key}/${id}` : key;
  };
  const records = file.records.map((record) => rekeyed(record, rekey, successors));

  const changed = Object.entries(file.elements).flatMap(([old, was]): [string, Remembered][] => {
    const now = findElement(review.models, rekey(old));
    const fits = now ? !hasChanged(was.box, now.box) : made.has(splitKey(old)[1]);
    return fits ? [] : [[rekey(old), was]];
  });
  const earlier = recordsOfType(review.records.peek(), 'reattachment')[0]?.elements;
  const created = Date.now();
  const elements = { ...earlier, ...Object.fromEntries(changed) };
  if (changed.length > 0) records.push({ type: 'reattachment', id: REATTACHMENT_ID, created, elements });
  review.document.write(new Map(records.map((record) => [record.id, record])));
}

function successorsOf(file: ReviewFile, open: readonly LoadedModel[]): Map<string, LoadedModel> {
  const keys = file.records.flatMap((record) => {
    if (record.type === 'visibility') return [...record.hidden, ...(record.isolated ?? [])];
    return 'elements' in record && Array.isArray(record.elements) ? record.elements : [];
  });
  const named = keys.map(splitKey);
  const saved = new Set([...file.models.map(({ key }) => key), ...named.map(([key]) => key)]);
  const successors = new Map<string, LoadedModel>();
  for (const key of saved) {
    if (open.some((model) => model.key === key)) continue;
    const fileName = file.models.find((model) => model.key === key)?.fileName;
    const score = (model: LoadedModel) =>
      named.filter(([of, id]) => of === key && model.find(id)).length +
      (model.fileName === fileName ? 0.5 : 0) +
      (key === file.models[0]?.key && model === open[0] ? 0.25 : 0);
    const [best] = open.map((model) => ({ model, score: score(model) })).sort((a, b) => b.score - a.score);
    if (best && best.score > 0) successors.set(key, best.model);
  }
  return successors;
}

function rekeyed(
  record: ReviewRecord,
  rekey: (key: string) => string,
  successors: Map<string, LoadedModel>,
): ReviewRecord {
  if (record.type === 'visibility')
    return { ...record, hidden: record.hidden.map(rekey), isolated: record.isolated?.map(rekey) ?? null };
  if (record.type === 'tint') {
    const model = successors.get(record.model)?.key ?? record.model;
    return { ...record, id: `tint/${model}`, model };
  }
  if (record.type === 'reattachment') {
    const elements = Object.entries(record.elements).map(([key, was]) => [rekey(key), was] as const);
    return { ...record, elements: Object.fromEntries(elements) };
  }
  return 'elements' in record ? { ...record, elements: record.elements.map(rekey) } : record;
}
