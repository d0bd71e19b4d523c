import { type AnnotationFigure, styleAtScale } from '../../../formats/plot/dimensions';
import type { PlaneFrame } from '../../../geometry/math/plane';
import type { DrawingInputs } from '../drawing-inputs';
import { type Annotation, styleOf } from '../records';
import * as ANNOTATION_KINDS from './kinds';

/** An annotation as primitives, in metres on its drawing. Every view and every export draws it from these. */
export function figuresOf(
  annotation: Annotation,
  frame: PlaneFrame,
  scale: number,
  { records, units }: Pick<DrawingInputs, 'records' | 'units'>,
): AnnotationFigure[] {
  const pen = styleAtScale(styleOf(records, annotation), scale);
  return ANNOTATION_KINDS[annotation.kind].figures(annotation, { frame, pen, records, units });
}
