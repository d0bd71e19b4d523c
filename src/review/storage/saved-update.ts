import * as Y from 'yjs';
import * as z from 'zod/mini';
import { InputError } from '../../ifc/input-error';
import { REVIEW_FORMAT } from '../records';

/** A part of a review, or all of it, as Yjs updates. Any number of these can be merged, in any order. */
export interface SavedUpdate {
  readonly format: number;
  readonly update: Uint8Array;
  /** One person's own sections and visibility in a walkthrough. */
  readonly personal?: Uint8Array | undefined;
}

/** Yjs takes time by the square of the number of updates that it merges at once. */
const MERGED_AT_ONCE = 32;

const versioned = z.object({ format: z.number() });
const savedUpdate = z.object({
  format: z.number().check(z.gte(1)),
  update: z.instanceof(Uint8Array),
  personal: z.optional(z.instanceof(Uint8Array)),
});

export function refuseNewerFormat(format: number): void {
  if (format > REVIEW_FORMAT)
    throw new InputError('the saved review is from a newer version of Sitewalk, and was left untouched');
}

/** Throws an InputError unless this version can read the value. */
export function parseSavedUpdate(value: unknown): SavedUpdate {
  refuseNewerFormat(versioned.safeParse(value).data?.format ?? 0);
  try {
    const saved = savedUpdate.parse(value);
    Y.decodeUpdate(saved.update);
    if (saved.personal) Y.decodeUpdate(saved.personal);
    return saved;
  } catch (cause) {
    throw new InputError('the saved review is damaged, and was left untouched', { cause });
  }
}

export function joinSavedUpdates(all: readonly SavedUpdate[]): SavedUpdate {
  const personal = all.flatMap((saved) => saved.personal ?? []);
  return {
    format: REVIEW_FORMAT,
    update: mergeUpdates(all.map((saved) => saved.update)),
    personal: personal.length > 0 ? mergeUpdates(personal) : undefined,
  };
}

/** Drops the values that have been replaced or removed. */
export function withoutGarbage({ format, update, personal }: SavedUpdate): SavedUpdate {
  return { format, update: collectGarbage(update), personal: personal && collectGarbage(personal) };
}

/** Gives what the source has and the target lacks, or undefined if that is nothing. */
export function missingFrom(target: SavedUpdate, source: SavedUpdate): SavedUpdate | undefined {
  const update = differenceOf(source.update, target.update);
  const personal = differenceOf(source.personal, target.personal);
  if (!update && !personal) return undefined;
  return { format: REVIEW_FORMAT, update: update ?? emptyUpdate(), personal };
}

export const emptyUpdate = (): Uint8Array => Y.mergeUpdates([]);

function mergeUpdates(updates: readonly Uint8Array[]): Uint8Array {
  if (updates.length <= MERGED_AT_ONCE) return Y.mergeUpdates([...updates]);
  const merged = [];
  for (let start = 0; start < updates.length; start += MERGED_AT_ONCE)
    merged.push(Y.mergeUpdates(updates.slice(start, start + MERGED_AT_ONCE)));
  return mergeUpdates(merged);
}

function collectGarbage(update: Uint8Array): Uint8Array {
  const doc = new Y.Doc();
  Y.applyUpdate(doc, update);
  return Y.encodeStateAsUpdate(doc);
}

function differenceOf(source = emptyUpdate(), target = emptyUpdate()): Uint8Array | undefined {
  if (source.length === emptyUpdate().length) return undefined;
  const stateVector = Y.encodeStateVectorFromUpdate(target);
  // A difference always lists every deletion, so its size does not tell whether it holds anything new.
  const difference = Y.diffUpdate(source, stateVector);
  const snapshot = Y.createSnapshot(Y.decodeUpdate(target).ds, Y.decodeStateVector(stateVector));
  return Y.snapshotContainsUpdate(snapshot, difference) ? undefined : difference;
}
