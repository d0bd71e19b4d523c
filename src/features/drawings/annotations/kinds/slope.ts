import { readableAngle, type ScaledStyle, tickAt } from '../../../../formats/plot/dimensions';
import { path, type Primitive, text } from '../../../../formats/plot/primitives';
import { downhillDirection, gradientOf } from '../../../../geometry/math/measures';
import { length, roundToNanometre, UP, type Vec2 } from '../../../../geometry/math/vector';
import { angleFrom, distance2, polarOffset } from '../../../../geometry/math/vector2';
import { formatSlope } from '../../../../model/text/format-quantity';
import { pointOf } from '../../../markup';
import type { AnnotationData, AnnotationKind, DrawingPoint, ViewedModel } from '../annotation-kind';
import {
  pointOnDrawing,
  shortLine,
  snappingStep,
  surfaceAt,
  textHeightOf,
  vectorOnDrawing,
} from '../kind-parts';

/** In millimetres on paper. */
const ARROW_LENGTH = 16;

function readSlope(at: DrawingPoint, model: ViewedModel): AnnotationData {
  return { points: [at.point], direction: roundToNanometre(surfaceAt(at, model).normal) };
}

/** A surface that does not fall in any direction of the drawing gets a dot in place of the arrow. */
function slopeArrow(at: Vec2, downhill: Vec2, words: string, pen: ScaledStyle): Primitive[] {
  const height = textHeightOf(pen);
  const textOffset = pen.style.textOffset * pen.paperMillimetre;
  const angle = angleFrom([0, 0], downhill);
  const textAngle = readableAngle(angle);
  const above = (offset: number) => polarOffset(at, textAngle + Math.PI / 2, offset);
  if (distance2([0, 0], downhill) < 1e-6) {
    return [{ kind: 'dot', at, radius: 0.15 * height }, text(words, above(textOffset), height, 'centre')];
  }
  // The arrow floats a little, clear of the line that it describes.
  const lift = 0.6 * height;
  const halfLength = 0.5 * ARROW_LENGTH * pen.paperMillimetre;
  const tail = polarOffset(above(lift), angle, -halfLength);
  const head = polarOffset(above(lift), angle, halfLength);
  return [
    path([tail, head]),
    ...tickAt(head, angle, 'filled arrow', height),
    text(words, above(lift + textOffset), height, 'centre', textAngle),
  ];
}

/** The gradient of the surface at its point. `direction` is that surface's normal. */
export const slope: AnnotationKind = {
  order: 40,
  pointCount: [1, 1],
  requiredField: 'direction',

  layer: 'ANNOTATIONS',
  figures(data, { frame, pen, units }) {
    const normal = data.direction ?? UP;
    const downhill = vectorOnDrawing(downhillDirection(normal), frame);
    const words = formatSlope(gradientOf(normal), units);
    return [{ primitives: slopeArrow(pointOnDrawing(data, 0, frame), downhill, words, pen) }];
  },
  toIfc(data, { frame, scale }) {
    const downhill = downhillDirection(data.direction ?? UP);
    const direction = length(downhill) > 0 ? downhill : frame.right;
    return { objectType: 'SLOPE_PERCENT', curves: [shortLine(pointOf(data, 0), direction, scale)] };
  },

  modes: [
    {
      label: 'Slope',
      steps: [snappingStep('Pick the surface, or its line in a section.')],
      picks: 'points',
      option: undefined,
    },
  ],
  fromPicks: (picks) => picks.latest && readSlope(picks.latest, picks),

  editableFields: [],
  pointSnaps: () => true,
  movePoint: (_data, _index, to, model) => readSlope(to, model),
  extraHandles: () => [],
};
