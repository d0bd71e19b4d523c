import type { DrawingItem } from '../../formats/plot/primitives';
import { figuresOf } from './annotations/figures';
import * as ANNOTATION_KINDS from './annotations/kinds';
import type { DrawingInputs } from './drawing-inputs';
import { layerOf } from './layers';
import { markupItems } from './markup-items';
import { projectedItems } from './projection/projected-items';
import type { ProjectedView } from './projection/projected-view';
import { annotationsOf, type Drawing, STANDARD_STYLE, styleOf } from './records';
import { frameOfDrawing } from './view-volume';

/** A whole drawing in metres from its middle, with its text sized for a scale. */
export function drawingItems(
  drawing: Drawing,
  projectedView: ProjectedView | undefined,
  inputs: DrawingInputs,
  scale = drawing.scale,
): DrawingItem[] {
  const items = [
    ...(projectedView ? projectedItems(drawing, projectedView, scale, inputs.units) : []),
    ...markupItems(drawing, inputs, scale),
    ...annotationItems(drawing, inputs, scale),
  ];
  return items.filter(
    ({ primitives, layer }) => primitives.length > 0 && (inputs.withLayersOff || !layer.isOff),
  );
}

function annotationItems(drawing: Drawing, inputs: DrawingInputs, scale: number): DrawingItem[] {
  const frame = frameOfDrawing(drawing);
  return annotationsOf(inputs.records, drawing).flatMap((annotation) => {
    const layer = layerOf(drawing, ANNOTATION_KINDS[annotation.kind].layer);
    const style = styleOf(inputs.records, annotation);
    // A black style leaves the colour to the layer.
    const color = style.color === STANDARD_STYLE.color ? undefined : style.color;
    return figuresOf(annotation, frame, scale, inputs).map((figure) => ({ ...figure, layer, color }));
  });
}
