import * as z from 'zod/mini';
import { pointFromLocal } from '../../geometry/math/axes';
import { type Box, isEmptyBox, moveBox } from '../../geometry/math/box';
import {
  followedBy,
  IDENTITY,
  invert,
  isSameTransform,
  type Transform,
  translation,
} from '../../geometry/math/transform';
import { roundToNanometre, subtract, type Vec3 } from '../../geometry/math/vector';
import type { Element } from '../../model/element';
import { keyOf } from '../element-keys';
import type { RecordDefinitions } from '../record-definition';
import type { ReviewRecord } from '../records';
import { point, readonlyList } from '../values';
import { hasBoxChanged } from './reattachment';
import type { Revision } from './revision';

/** The element that a point was placed on, as it was at that time. */
const anchor = z.object({
  element: z.string(),
  /** Its box in the model, before any edit. */
  box: z.optional(z.object({ min: point, max: point })),
  /** What the edits had done to it, if anything. */
  transform: z.optional(z.object({ origin: point, x: point, y: point, z: point })),
});

/** One anchor for each of a record's points. Null stands for a point on no element. */
export const anchorsField = { anchors: z.optional(readonlyList(z.nullable(anchor))) };

export type Anchor = z.infer<typeof anchor>;
export type Anchors = readonly (Anchor | null)[];

export const anchorsOf = (record: ReviewRecord): Anchors => ('anchors' in record && record.anchors) || [];

/** A record whose points are all free has no such field. */
export const anchorFields = (anchors: Anchors): { anchors?: Anchors } =>
  anchors.some(Boolean) ? { anchors } : {};

export function withAnchors(record: ReviewRecord, anchors: Anchors): ReviewRecord {
  const others = Object.entries(record).filter(([name]) => name !== 'anchors');
  return { ...Object.fromEntries(others), ...anchorFields(anchors) } as ReviewRecord;
}

export function anchorOn(revision: Revision, element: Element): Anchor {
  const transform = revision.transformOf(element);
  const { box } = revision.sourceOf(element);
  return {
    element: keyOf(element),
    ...(!isEmptyBox(box) && { box: { min: roundToNanometre(box.min), max: roundToNanometre(box.max) } }),
    ...(transform !== IDENTITY && { transform }),
  };
}

/** How the element has moved since the point was placed on it. */
function motionOf(placed: Anchor | null, revision: Revision): Transform {
  const element = placed && revision.find(placed.element);
  if (!element) return IDENTITY;
  const then = placed.transform ?? IDENTITY;
  const now = followedBy(
    shiftBetween(placed.box, revision.sourceOf(element).box),
    revision.transformOf(element),
  );
  if (isSameTransform(then, now)) return IDENTITY;
  return followedBy(invert(then), now);
}

/** A new version of the model may have the element elsewhere. If its size has changed too, nobody can say where the point belongs. */
function shiftBetween(then: Box | undefined, now: Box): Transform {
  if (!then || isEmptyBox(now) || !hasBoxChanged(then, now)) return IDENTITY;
  const shift = subtract(now.min, then.min);
  return hasBoxChanged(moveBox(then, shift), now) ? IDENTITY : translation(shift);
}

export const movedPoint = (at: Vec3, motion: Transform = IDENTITY): Vec3 =>
  motion === IDENTITY ? at : roundToNanometre(pointFromLocal(motion, at));

/** The renderer keeps what it has drawn for as long as it gets the same record. */
const latestPlaced = new WeakMap<ReviewRecord, { motions: readonly Transform[]; placed: ReviewRecord }>();

/** Gives a record with its points where their elements are now. That is the record itself if none has moved. */
export function placedRecord(
  record: ReviewRecord,
  revision: Revision,
  definitions: RecordDefinitions,
): ReviewRecord {
  const anchors = anchorsOf(record);
  const motions = anchors.map((each) => motionOf(each, revision));
  if (motions.every((motion) => motion === IDENTITY)) return record;
  const latest = latestPlaced.get(record);
  if (latest?.motions.every((motion, i) => isSameTransform(motion, motions[i] ?? IDENTITY)))
    return latest.placed;

  const current = anchors.map((each) => {
    const element = each && revision.find(each.element);
    return element ? anchorOn(revision, element) : each;
  });
  const definition = definitions.get(record.type);
  const moved = { ...definition?.follow?.(record, motions, revision), anchors: current };
  // Points that have moved apart may no longer make what they did, such as an arc. They then stay where they were.
  const placed = definition?.schema.safeParse(moved).data ?? record;
  latestPlaced.set(record, { motions, placed });
  return placed;
}
