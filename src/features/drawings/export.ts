import { isUnchanged } from '../../formats/ifc/new-products';
import { traceOf } from '../../formats/plot/placement';
import { textCorners } from '../../formats/plot/text-layout';
import { downhillOn } from '../../geometry/math/measures';
import { fromPlane, isLevel } from '../../geometry/math/plane';
import { rectAround, rectSize } from '../../geometry/math/rect';
import { addScaled, length, UP, type Vec3 } from '../../geometry/math/vector';
import type { AnnotationText, NewAnnotation } from '../../ifc/write/annotations';
import type { IfcEdits } from '../../ifc/write/write-ifc';
import type { Units } from '../../model/text/units';
import { type Records, recordsOfType } from '../../review/records';
import type { IfcExportContext } from '../../review/registry';
import { figuresOf } from './annotation-kind';
import { frameOfDrawing } from './framing';
import { type Annotation, DRAFTING_TYPES, type Drawing, partsOfDrawing } from './records';
import { draftingInFile } from './stored-in-ifc';

const OBJECT_TYPES: Record<Annotation['kind'], NewAnnotation['objectType']> = {
  dimension: 'DIMENSION',
  angle: 'ANGLE',
  callout: 'TEXT_LEADER',
  slope: 'SLOPE_PERCENT',
  level: 'PLAN_LEVEL',
  text: 'TEXT',
  stamp: 'LINEWORK',
};

/** Each drawing and its annotations. What IFC has no place for, such as sheets and styles, goes along with the first. */
export function drawingAnnotations(records: Records, units: Units): NewAnnotation[] {
  return recordsOfType(records, 'drawing').flatMap((drawing, i) => {
    const { id, name, origin, normal } = drawing;
    const others = i === 0 ? recordsOfType(records, 'viewport', 'sheet', 'style', 'block') : [];
    const targetView = !isLevel(drawing)
      ? /elevation/i.test(name)
        ? 'ELEVATION_VIEW'
        : 'SECTION_VIEW'
      : normal[2] > 0
        ? 'PLAN_VIEW'
        : 'REFLECTED_PLAN_VIEW';
    const own: NewAnnotation = {
      globalId: id,
      objectType: 'DRAWING',
      name,
      origin,
      curves: [],
      texts: [],
      group: id,
      camera: { ...drawing, targetView },
      json: JSON.stringify({ ...drawing, others }),
      created: new Date(drawing.created),
      author: drawing.author,
      container: undefined,
    };
    return [
      own,
      ...partsOfDrawing(records, 'annotation', id).map((annotation) =>
        annotationFor(annotation, drawing, records, units),
      ),
    ];
  });
}

/** Bonsai works its values out from the curves, so those are just what it expects of each kind. */
function annotationFor(
  annotation: Annotation,
  drawing: Drawing,
  records: Records,
  units: Units,
): NewAnnotation {
  const frame = frameOfDrawing(drawing);
  const { id, kind, points, created, author } = annotation;
  const figures = figuresOf(annotation, frame, drawing.scale, records, units);
  const primitives = figures.flatMap((figure) => figure.primitives);
  const traced = (some: typeof primitives) =>
    some.flatMap((each) =>
      each.kind === 'text' ? [] : [traceOf(each).map((point) => fromPlane(frame, point))],
    );
  const origin = points[0]!;
  const downhill = downhillOn(annotation.direction ?? UP);
  const curves: Record<Annotation['kind'], () => (readonly Vec3[])[]> = {
    dimension: () => traced(figures.map((figure) => figure.primitives[0]!)),
    angle: () => [points],
    // A leader's text sits at its first point, so the leader comes before its enclosure.
    callout: () => traced(primitives).reverse(),
    slope: () => [
      [origin, addScaled(origin, length(downhill) > 0 ? downhill : frame.right, drawing.scale / 100)],
    ],
    level: () => [[origin, addScaled(origin, frame.right, drawing.scale / 100)]],
    text: () => [],
    stamp: () => traced(primitives),
  };
  const texts = primitives.flatMap((each): AnnotationText[] => {
    if (each.kind !== 'text') return [];
    return [
      {
        literal: annotation.text ?? each.text,
        at: fromPlane(frame, each.at),
        alignment: each.align === 'left' ? 'bottom-left' : 'bottom-middle',
        right: fromPlane({ ...frame, origin: [0, 0, 0] }, [Math.cos(each.angle), Math.sin(each.angle)]),
        normal: frame.normal,
        size: rectSize(rectAround(textCorners({ ...each, angle: 0 }))),
      },
    ];
  });
  const objectType = kind === 'level' && !isLevel(frame) ? 'SECTION_LEVEL' : OBJECT_TYPES[kind];
  return {
    globalId: id,
    objectType,
    name: objectType,
    origin,
    curves: curves[kind](),
    texts,
    group: drawing.id,
    json: JSON.stringify(annotation),
    created: new Date(created),
    author,
    container: undefined,
  };
}

/** Drawings share styles and sheets, so those in the file all stay or are all written again. They go to the first model only. */
export function drawingsToIfc(context: IfcExportContext): Partial<IfcEdits> {
  const { model, records, revision, registry, units } = context;
  if (model !== revision.models[0]) return {};
  const inFile = draftingInFile(model, registry);
  const hasSameCount = inFile.records.length === recordsOfType(records, ...DRAFTING_TYPES).length;
  if (hasSameCount && inFile.records.every((record) => isUnchanged(record, context))) return {};
  return { annotations: drawingAnnotations(records, units), deletions: [...new Set(inFile.expressIds)] };
}
