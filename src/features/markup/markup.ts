import type { Segment, Vec3 } from '../../geometry/math/vector';
import type { OverlayAnnotation } from '../../interaction/overlay-annotation';
import type { Units } from '../../model/text/units';
import { placedRecord } from '../../review/edits/anchors';
import type { Revision } from '../../review/edits/revision';
import type { RecordDefinitions } from '../../review/record-definition';
import { type Records, recordsOfType, type ReviewRecord } from '../../review/records';

export const MOST_POINTS = 2000;

/** Two points that are closer than this, in metres, count as the same point. */
export const SHORTEST_SEGMENT = 1e-4;

/** A markup as an IfcAnnotation. Bonsai works its values out from the curves, so they are what it expects of each type. */
export interface MarkupIfc {
  readonly name: string;
  readonly objectType: string;
  readonly curves: readonly (readonly Vec3[])[];
}

/** A record that is pinned to the model, such as a note or a measurement, with all that can be done to it. */
export interface Markup extends OverlayAnnotation {
  readonly record: ReviewRecord;
  /** The lines that a pointer can pick it by, besides its points. */
  readonly segments: readonly Segment[];
  /** The layer that it has in a drawing. */
  readonly layer: 'MEASUREMENTS' | 'NOTES' | 'MARKUP';
  /** Gives the record with one point moved. Undefined for a markup whose points were read from the model. */
  readonly movePoint: ((index: number, to: Vec3) => ReviewRecord) | undefined;
  /** Gives the record in other coordinates. */
  transformed(mapPoint: (point: Vec3) => Vec3, mapDirection: (direction: Vec3) => Vec3): ReviewRecord;
  toIfc(units: Units): MarkupIfc;
}

declare module '../../review/record-definition' {
  interface RecordDefinition<Stored> {
    /** A record that has this is drawn over the model, can be picked, and goes into IFC exports and drawings. */
    asMarkup?(record: Stored): Markup;
  }
}

/** A record is never changed, and the renderer keeps what it has drawn for as long as it gets the same markup. */
const knownMarkups = new WeakMap<ReviewRecord, Markup>();

export function markupOf(
  record: ReviewRecord | undefined,
  definitions: RecordDefinitions,
): Markup | undefined {
  if (!record) return undefined;
  const markup = knownMarkups.get(record) ?? definitions.get(record.type)?.asMarkup?.(record);
  if (markup) knownMarkups.set(record, markup);
  return markup;
}

/** Lists the markups of every feature, oldest first, with their points where the revision has their elements. */
export function markupsIn(records: Records, revision: Revision, definitions: RecordDefinitions): Markup[] {
  const types = [...definitions].flatMap(([type, definition]) => (definition.asMarkup ? type : []));
  return recordsOfType(records, ...(types as ReviewRecord['type'][])).flatMap(
    (record) => markupOf(placedRecord(record, revision, definitions), definitions) ?? [],
  );
}
