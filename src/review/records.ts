import * as z from 'zod/mini';
import type { Vec3 } from '../geometry/vector';
import { DRAFTING_RECORDS } from './drafting';
import { ISSUE_RECORDS, sectionBoxFields } from './issues';
import { MARKUPS } from './markups';
import { defineRecord } from './record-schema';
import { proposedShape } from './shapes';
import {
  areTwoDirections,
  coordinate,
  direction,
  color,
  tourStops,
  factors,
  opacity,
  point,
  propertyValue,
} from './values';

/**
 * Raise this, and add a fixture, whenever records gain a kind or change their meaning.
 * Format 1 had no edit but the move, and no measurement but the distance.
 */
export const REVIEW_FORMAT = 2;

export const MOST_SECTIONS = 6;
/** The sections, and the sides of the box. */
export const MOST_PLANES = MOST_SECTIONS + 6;
export const LONGEST_NOTE = 2000;
/** What IFC allows a label. */
export const LONGEST_NAME = 255;

/** An element as a review names it: the model's key, a slash, and the element's id. */
const elements = z.array(z.string());

/**
 * Pivots and axes are kept as they lie on the first element before any edit, and so follow it: when an earlier
 * move is reverted, a later turn still turns it on the spot. A pivot of null is each element's own origin.
 */
const about = z.nullable(point);

const hasAxes = z.refine<{ x: Vec3; z: Vec3 }>((record) => areTwoDirections(record.x, record.z));

/** These apply one after another, oldest first. */
const EDITS = [
  defineRecord('move', { elements, by: point }),
  defineRecord('rotate', { elements, about, axis: direction, degrees: coordinate, by: z.optional(point) }),
  defineRecord('scale', { elements, about, x: point, z: point, factors }).check(hasAxes),
  defineRecord('mirror', { elements, about, normal: direction }),
  defineRecord('duplicate', { elements, by: point, newIds: z.array(z.string()) }),
  defineRecord('delete', { elements }),
  defineRecord('rename', { elements, name: z.string() }),
  defineRecord('property', { elements, set: z.string(), name: z.string(), value: propertyValue }),
  defineRecord('proposal', { elements, shape: proposedShape, name: z.string() }),
  defineRecord('reshape', { elements, shape: proposedShape }),
  defineRecord('paint', { elements, color: z.optional(color), opacity: z.optional(opacity) }),
] as const;

export const EDIT_TYPES = EDITS.map((schema) => schema.shape.type.def.values[0]!);
export type Edit = z.infer<(typeof EDITS)[number]>;

/** What an element was when its review was saved to a file. */
export const remembered = z.object({
  name: z.string(),
  className: z.string(),
  box: z.optional(z.object({ min: point, max: point })),
});

export const reviewRecord = z.discriminatedUnion('type', [
  ...EDITS,
  ...MARKUPS,
  ...ISSUE_RECORDS,
  ...DRAFTING_RECORDS,
  defineRecord('section', { origin: point, normal: direction, isOff: z.optional(z.boolean()) }),
  defineRecord('section-box', { ...sectionBoxFields, isOff: z.optional(z.boolean()) }).check(hasAxes),
  /** While `isolated` is set, nothing else is shown, but for what has been added since. */
  defineRecord('visibility', { hidden: elements, isolated: z.nullable(elements) }),
  defineRecord('tint', { model: z.string(), color }),
  defineRecord('tour', { name: z.string(), stops: tourStops }),
  /** A glTF file that is opened with the review. */
  defineRecord('context', { sha256: z.string(), fileName: z.string() }),
  defineRecord('locks', { elements }),
  /** Of a review that came from another revision of the model: the elements that are gone or have changed. */
  defineRecord('reattachment', { elements: z.record(z.string(), remembered) }),
]);

export type ReviewRecord = z.infer<typeof reviewRecord>;
export type RecordOf<Type extends ReviewRecord['type']> = Extract<ReviewRecord, { type: Type }>;
export type Section = RecordOf<'section'>;

const oldMeasurement = z.looseObject({ type: z.literal('measurement'), from: point, to: point });

/** A stored record of any format so far, in today's. Undefined if it is none. */
export function parseRecord(json: unknown): ReviewRecord | undefined {
  const old = oldMeasurement.safeParse(json).data;
  return reviewRecord.safeParse(old ? { ...old, kind: 'distance', points: [old.from, old.to] } : json).data;
}

/** Every record of a review, by id. */
export type Records = ReadonlyMap<string, ReviewRecord>;

/** What a command does to the records: a new value for each id, or undefined to remove it. */
export type Changes = ReadonlyMap<string, ReviewRecord | undefined>;

/** Oldest first. */
export function recordsOfType<Type extends ReviewRecord['type']>(
  records: Records,
  ...types: Type[]
): RecordOf<Type>[] {
  return [...records.values()]
    .filter((record): record is RecordOf<Type> => (types as string[]).includes(record.type))
    .sort((a, b) => a.created - b.created || (a.id < b.id ? -1 : 1));
}

export function withChanges(records: Records, changes: Changes): Records {
  const changed = new Map(records);
  for (const [id, record] of changes) {
    if (record) changed.set(id, record);
    else changed.delete(id);
  }
  return changed;
}
