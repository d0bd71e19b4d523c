import { containerOf, isUnchanged, provenanceOf } from '../../formats/ifc/new-products';
import { MODEL_TEXT_HEIGHT, planeOfShape, shapePrimitives } from '../../formats/plot/annotation-primitives';
import type { AnnotationShape } from '../../geometry/annotation-shape';
import { fromPlane } from '../../geometry/math/plane';
import { roundToNanometre, subtract, UP } from '../../geometry/math/vector';
import type { AnnotationText, IfcEdits, NewAnnotation } from '../../ifc/write/edits';
import { recordsById } from '../../review/records';
import type { IfcExportContext } from '../../review/registry';
import { type Markup, markupsIn } from './markup';
import { pointOf } from './points';
import { elementIdsOf, markupsInFile } from './stored-in-ifc';

const LETTER_WIDTH_IN_HEIGHTS = 0.75;
const LINE_PITCH_IN_HEIGHTS = 1.6;

function textsOf(shape: AnnotationShape): AnnotationText[] {
  const frame = planeOfShape(shape, UP);
  return shapePrimitives(shape, frame, MODEL_TEXT_HEIGHT).flatMap((label): AnnotationText[] => {
    if (label.kind !== 'text') return [];
    const lines = label.text.split('\n');
    const width = Math.max(...lines.map((line) => line.length)) * label.height * LETTER_WIDTH_IN_HEIGHTS;
    const size = [width, lines.length * label.height * LINE_PITCH_IN_HEIGHTS] as const;
    const alignment = label.align === 'left' ? 'bottom-left' : 'bottom-middle';
    return [
      {
        literal: label.text,
        at: fromPlane(frame, label.at),
        alignment,
        right: frame.right,
        normal: frame.normal,
        size,
      },
    ];
  });
}

function annotationFor(markup: Markup, { model, units }: IfcExportContext): NewAnnotation {
  const origin = pointOf(markup, 0);
  const local = markup.transformed(
    (at) => roundToNanometre(subtract(at, origin)),
    (direction) => direction,
  );
  // The id, the time and the author have their own places in IFC.
  const header = { id: undefined, created: undefined, author: undefined, owner: undefined };
  const fields = { ...local, ...header, anchors: undefined, on: elementIdsOf(markup.record, model) };
  const storey = model.storeyAt(Math.min(...markup.points.map(([, , height]) => height)))?.element;
  return {
    ...markup.toIfc(units),
    ...provenanceOf(markup.record),
    globalId: markup.record.id,
    origin,
    texts: markup.shapes(units).flatMap(textsOf),
    json: JSON.stringify(fields),
    container: containerOf(model, storey),
  };
}

/**
 * Writes markups to the first model only, so that a set of files never has them twice.
 * An annotation of an earlier export stays as it is, unless its markup has been changed or removed.
 */
export function markupsToIfc(context: IfcExportContext): Partial<IfcEdits> {
  const { model, records, revision, registry } = context;
  if (model !== revision.models[0]) return {};
  const inFile = markupsInFile(model, registry);
  const markups = markupsIn(records, revision, registry.definitions);
  const placed = { ...context, records: recordsById(markups.map(({ record }) => record)) };
  const kept = new Set(inFile.flatMap(({ record }) => (isUnchanged(record, placed) ? record.id : [])));
  const toWrite = markups.filter(({ record }) => !kept.has(record.id));
  return {
    annotations: toWrite.map((markup) => annotationFor(markup, context)),
    deletions: inFile.flatMap(({ record, expressId }) => (kept.has(record.id) ? [] : expressId)),
  };
}
