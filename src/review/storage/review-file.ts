import * as z from 'zod/mini';
import { isEmptyBox } from '../../geometry/math/box';
import { itemAt } from '../../geometry/math/lists';
import { roundToNanometre } from '../../geometry/math/vector';
import { InputError, messageOf } from '../../ifc/input-error';
import { displayName } from '../../model/element';
import type { Element, LoadedModel } from '../../model/model';
import { anchorsOf, placedRecord, withAnchors } from '../edits/anchors';
import { elementSnapshot, type ElementSnapshot, hasBoxChanged, REATTACHMENT_ID } from '../edits/reattachment';
import { findElement, splitKey } from '../element-keys';
import { recordsOfType, REVIEW_FORMAT, type ReviewRecord } from '../records';
import type { ReviewRegistry } from '../registry';
import type { Review } from '../review';
import { type BlobHolder, fetchBlobs, inlineBlobs, type InlineRecords } from './inline-blobs';

export const REVIEW_EXTENSION = 'sitewalk';
const FILE_KIND = 'sitewalk-review';

const versioned = z.object({ kind: z.literal(FILE_KIND), format: z.number() });
const reviewFileSchema = (registry: ReviewRegistry) =>
  z.object({
    models: z.array(z.object({ key: z.string(), fileName: z.string(), sha256: z.string() })),
    /** The edited elements by key, so that one can still be described after the model has lost it. */
    elements: z.record(z.string(), elementSnapshot),
    records: z.array(registry.recordSchema),
    highlights: z.optional(z.array(registry.recordSchema)),
  });

export type ReviewFile = z.infer<ReturnType<typeof reviewFileSchema>>;

/** For the key of each saved model that is not open, the open model that takes its records. */
type Successors = ReadonlyMap<string, LoadedModel>;

/** Whether a file that starts like this is meant to be a review. */
export const looksLikeReview = (start: string): boolean => /^\s*\{/.test(start) && start.includes(FILE_KIND);

/** The text of a review file, with a sentence for the person if it lacks pictures. */
export interface WrittenReview {
  readonly text: string;
  readonly remark: string;
}

/** Writes one self-contained file. It first fetches the pictures and attachments, wherever they are stored. */
export async function exportReviewFile(content: ReviewFile, holder: BlobHolder): Promise<WrittenReview> {
  return writtenWith(content, await fetchBlobs(content.records, holder));
}

/**
 * Writes the file at once.
 * @param source gives the pictures and attachments that are not in memory, and hears if any is missing
 */
export function writeReviewFile(
  review: Review,
  source?: { read(sha256: string): Uint8Array | undefined; warn(remark: string): void },
): string {
  const content = reviewFileOf(review);
  const inlined = inlineBlobs(content.records, review.document, (hash) => source?.read(hash));
  if (inlined.remark) source?.warn(inlined.remark);
  return writtenWith(content, inlined).text;
}

function writtenWith({ models, elements }: ReviewFile, { records, remark }: InlineRecords): WrittenReview {
  const sorted = records.toSorted((a, b) => a.created - b.created);
  // Scripts that were written for release 1 expect no highlights among the records.
  const highlights = sorted.filter(({ type }) => type === 'highlight');
  const file = {
    kind: FILE_KIND,
    format: REVIEW_FORMAT,
    models,
    elements,
    records: sorted.filter(({ type }) => type !== 'highlight'),
    ...(highlights.length > 0 && { highlights }),
  };
  return { text: `${JSON.stringify(file, null, 1)}\n`, remark };
}

export function reviewFileOf(review: Review): ReviewFile {
  const records = review.records.peek();
  const { revision } = review;
  const elements = { ...recordsOfType(records, 'reattachment')[0]?.elements };
  const editedKeys = recordsOfType(records, ...review.registry.editTypes).flatMap((edit) => edit.elements);
  for (const key of editedKeys) {
    const element = revision.find(key);
    if (element) elements[key] ??= snapshotOf(element);
  }
  return {
    models: review.models.map(({ key, fileName, sha256 }) => ({ key, fileName, sha256 })),
    elements,
    records: [...records.values()].map((record) =>
      placedRecord(record, revision, review.registry.definitions),
    ),
  };
}

function snapshotOf(element: Element): ElementSnapshot {
  const { className, box } = element;
  const snapshot = { name: displayName(element), className };
  return isEmptyBox(box)
    ? snapshot
    : { ...snapshot, box: { min: roundToNanometre(box.min), max: roundToNanometre(box.max) } };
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
  if (!data) throw new InputError(`the review is damaged at ${itemAt(error.issues, 0).path.join('.')}`);
  const { highlights = [], ...file } = data;
  return { ...file, records: [...file.records, ...highlights] };
}

/**
 * Adds a saved review to the open one, as one undo step. Records of a model that is not open go to the open
 * model that has most of their GlobalIds. Those that fit nowhere are kept all the same.
 */
export function openReviewFile(review: Review, file: ReviewFile): void {
  const successors = findSuccessors(file, review.models);
  const { definitions } = review.registry;
  const addedIds = new Set(
    file.records.flatMap((record) => definitions.get(record.type)?.addedIds?.(record) ?? []),
  );
  const rekey = (key: string) => {
    const [modelKey, id] = splitKey(key);
    const model = successors.get(modelKey);
    if (!model) return key;
    // If the model now contains an element that the review added, the edits that placed it must not apply again.
    return addedIds.has(id) && model.find(id) ? key : `${model.key}/${id}`;
  };
  const records = file.records.map((record) => rekeyed(record, rekey, successors));

  const changed = Object.entries(file.elements).flatMap(([savedKey, snapshot]) => {
    const key = rekey(savedKey);
    const element = findElement(review.models, key);
    const isUnchanged = element
      ? !hasBoxChanged(snapshot.box, element.box)
      : addedIds.has(splitKey(savedKey)[1]);
    return isUnchanged ? [] : [[key, snapshot] as const];
  });
  if (changed.length > 0) {
    const earlier = recordsOfType(review.records.peek(), 'reattachment')[0]?.elements;
    const elements = { ...earlier, ...Object.fromEntries(changed) };
    records.push({ type: 'reattachment', id: REATTACHMENT_ID, created: Date.now(), elements });
  }
  review.document.write(new Map(records.map((record) => [record.id, record])));
}

/** The keys of the elements that a record is about. */
export function elementKeysIn(record: ReviewRecord): readonly string[] {
  if ('anchors' in record) return anchorsOf(record).flatMap((anchor) => anchor?.element ?? []);
  if (record.type === 'visibility') return [...record.hidden, ...(record.isolated ?? [])];
  return 'elements' in record && Array.isArray(record.elements) ? record.elements : [];
}

function findSuccessors(file: ReviewFile, open: readonly LoadedModel[]): Successors {
  const references = file.records.flatMap(elementKeysIn).map(splitKey);
  const savedKeys = new Set([...file.models.map(({ key }) => key), ...references.map(([key]) => key)]);
  const successors = new Map<string, LoadedModel>();
  for (const savedKey of savedKeys) {
    if (open.some((model) => model.key === savedKey)) continue;
    const fileName = file.models.find((model) => model.key === savedKey)?.fileName;
    const ids = references.filter(([key]) => key === savedKey).map(([, id]) => id);
    // The number of ids in common decides. The file name breaks a tie, and after that being the first model.
    const scoreOf = (model: LoadedModel) =>
      ids.filter((id) => model.find(id)).length +
      (model.fileName === fileName ? 0.5 : 0) +
      (savedKey === file.models[0]?.key && model === open[0] ? 0.25 : 0);
    const [best] = open.map((model) => ({ model, score: scoreOf(model) })).sort((a, b) => b.score - a.score);
    if (best && best.score > 0) successors.set(savedKey, best.model);
  }
  return successors;
}

function rekeyed(record: ReviewRecord, rekey: (key: string) => string, successors: Successors): ReviewRecord {
  if (record.type === 'visibility')
    return { ...record, hidden: record.hidden.map(rekey), isolated: record.isolated?.map(rekey) ?? null };
  if (record.type === 'tint') {
    const model = successors.get(record.model)?.key ?? record.model;
    return { ...record, id: `tint/${model}`, model };
  }
  if (record.type === 'reattachment') {
    const elements = Object.entries(record.elements).map(
      ([key, snapshot]) => [rekey(key), snapshot] as const,
    );
    return { ...record, elements: Object.fromEntries(elements) };
  }
  if ('anchors' in record) {
    const anchors = anchorsOf(record).map(
      (anchor) => anchor && { ...anchor, element: rekey(anchor.element) },
    );
    return withAnchors(record, anchors);
  }
  return 'elements' in record ? { ...record, elements: record.elements.map(rekey) } : record;
}
