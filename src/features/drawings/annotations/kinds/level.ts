import { levelMark } from '../../../../formats/plot/annotation-primitives';
import { isHorizontalPlane, toPlane } from '../../../../geometry/math/plane';
import { roundToNanometre } from '../../../../geometry/math/vector';
import { formatLevel } from '../../../../model/text/format-quantity';
import { pointOf } from '../../../markup';
import type {
  AnnotationData,
  AnnotationKind,
  DrawingPoint,
  FigureContext,
  ViewedModel,
} from '../annotation-kind';
import { shortLine, snappingStep, surfaceAt, textHeightOf } from '../kind-parts';

/** On a plan the point goes to the surface that is seen there. On any other drawing it has its height already. */
function readLevel(at: DrawingPoint, model: ViewedModel): AnnotationData {
  return {
    points: [isHorizontalPlane(model.volume) ? roundToNanometre(surfaceAt(at, model).point) : at.point],
  };
}

/** Levels are given in metres also where lengths are in millimetres. They carry no "m", and zero is ±0.000. */
function levelText(height: number, { pen, units }: FigureContext): string {
  const lengths = pen.style.units === 'feet' ? 'feet' : 'metres';
  return formatLevel(height, { ...units, lengths })
    .replace(/ m$/, '')
    .replace(/^0\.000/, '±$&');
}

/** The height of its point. */
export const level: AnnotationKind = {
  order: 50,
  pointCount: [1, 1],
  requiredField: undefined,

  layer: 'ANNOTATIONS',
  figures(data, context) {
    const point = pointOf(data, 0);
    const words = levelText(point[2], context);
    return [{ primitives: levelMark(toPlane(context.frame, point), words, textHeightOf(context.pen)) }];
  },
  toIfc: (data, { frame, scale }) => ({
    objectType: isHorizontalPlane(frame) ? 'PLAN_LEVEL' : 'SECTION_LEVEL',
    curves: [shortLine(pointOf(data, 0), frame.right, scale)],
  }),

  modes: [
    {
      label: 'Level',
      steps: [snappingStep('Pick the spot whose level you want.')],
      picks: 'points',
      option: undefined,
    },
  ],
  fromPicks: (picks) => picks.latest && readLevel(picks.latest, picks),

  editableFields: [],
  pointSnaps: () => true,
  movePoint: (_data, _index, to, model) => readLevel(to, model),
  extraHandles: () => [],
};
