import { isUnchanged } from '../../formats/ifc/new-products';
import type { TextPrimitive } from '../../formats/plot/primitives';
import { textCorners } from '../../formats/plot/text-layout';
import { fromPlane, isHorizontalPlane, type PlaneFrame } from '../../geometry/math/plane';
import { rectAround, rectSize } from '../../geometry/math/rect';
import { ZERO } from '../../geometry/math/vector';
import type { AnnotationText, DrawingCamera, IfcEdits, NewAnnotation } from '../../ifc/write/edits';
import { recordsOfType, type ReviewRecord } from '../../review/records';
import type { IfcExportContext } from '../../review/registry';
import { pointOf } from '../markup';
import { figuresOf } from './annotations/figures';
import { primitivesOf } from './annotations/kind-parts';
import * as ANNOTATION_KINDS from './annotations/kinds';
import type { DrawingInputs } from './drawing-inputs';
import { type Annotation, annotationsOf, type Drawing } from './records';
import { drawingsStoredIn, TYPES_STORED_WITH_DRAWINGS } from './stored-in-ifc';
import { frameOfDrawing } from './view-volume';

type ExportInputs = Pick<DrawingInputs, 'records' | 'units'>;

/** Drawings share styles and sheets, so those in the file all stay or are all written again. They go to the first model only. */
export function drawingsToIfc(context: IfcExportContext): Partial<IfcEdits> {
  const { model, records, revision, registry } = context;
  if (model !== revision.models[0]) return {};
  const stored = drawingsStoredIn(model, registry);
  const hasSameCount = stored.records.length === recordsOfType(records, ...TYPES_STORED_WITH_DRAWINGS).length;
  if (hasSameCount && stored.records.every((record) => isUnchanged(record, context))) return {};
  return { annotations: allIfcAnnotations(context), deletions: [...new Set(stored.expressIds)] };
}

/** Each drawing and its annotations. What IFC has no place for, such as sheets and styles, goes along with the first. */
function allIfcAnnotations(inputs: ExportInputs): NewAnnotation[] {
  const { records } = inputs;
  return recordsOfType(records, 'drawing').flatMap((drawing, index) => {
    const others = index === 0 ? recordsOfType(records, 'viewport', 'sheet', 'style', 'block') : [];
    const annotations = annotationsOf(records, drawing).map((each) => annotationToIfc(each, drawing, inputs));
    return [drawingToIfc(drawing, others), ...annotations];
  });
}

/** The drawing's IfcGeometricProjectionEnum. Only its name tells an elevation from a section. */
function targetViewOf(drawing: Drawing): DrawingCamera['targetView'] {
  if (isHorizontalPlane(drawing)) return drawing.normal[2] > 0 ? 'PLAN_VIEW' : 'REFLECTED_PLAN_VIEW';
  return /elevation/i.test(drawing.name) ? 'ELEVATION_VIEW' : 'SECTION_VIEW';
}

function drawingToIfc(drawing: Drawing, others: readonly ReviewRecord[]): NewAnnotation {
  const { id, name, origin, created, author } = drawing;
  return {
    globalId: id,
    objectType: 'DRAWING',
    name,
    origin,
    curves: [],
    texts: [],
    group: id,
    camera: { ...drawing, targetView: targetViewOf(drawing) },
    json: JSON.stringify({ ...drawing, others }),
    created: new Date(created),
    author,
    container: undefined,
  };
}

function annotationToIfc(annotation: Annotation, drawing: Drawing, inputs: ExportInputs): NewAnnotation {
  const { id, kind, created, author } = annotation;
  const { scale } = drawing;
  const frame = frameOfDrawing(drawing);
  const figures = figuresOf(annotation, frame, scale, inputs);
  const { objectType, curves } = ANNOTATION_KINDS[kind].toIfc(annotation, { figures, frame, scale });
  const texts = primitivesOf(figures)
    .filter((primitive) => primitive.kind === 'text')
    .map((primitive) => textToIfc(primitive, annotation.text ?? primitive.text, frame));
  return {
    globalId: id,
    objectType,
    name: objectType,
    origin: pointOf(annotation, 0),
    curves,
    texts,
    group: drawing.id,
    json: JSON.stringify(annotation),
    created: new Date(created),
    author,
    container: undefined,
  };
}

function textToIfc(primitive: TextPrimitive, literal: string, frame: PlaneFrame): AnnotationText {
  const { at, align, angle } = primitive;
  return {
    literal,
    at: fromPlane(frame, at),
    alignment: align === 'left' ? 'bottom-left' : 'bottom-middle',
    right: fromPlane({ ...frame, origin: ZERO }, [Math.cos(angle), Math.sin(angle)]),
    normal: frame.normal,
    size: rectSize(rectAround(textCorners({ ...primitive, angle: 0 }))),
  };
}
