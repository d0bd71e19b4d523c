import { text as textPrimitive } from '../../../../formats/plot/primitives';
import { wrapDrawingText } from '../../../../formats/plot/text-layout';
import type { AnnotationKind } from '../annotation-kind';
import { freeStep, pointOnDrawing, replacePoint, rotationOf, textHeightOf } from '../kind-parts';

/** A text that starts at its point, turned by `degrees`. */
export const text: AnnotationKind = {
  order: 60,
  pointCount: [1, 1],
  requiredField: 'text',

  layer: 'ANNOTATIONS',
  figures(data, { frame, pen }) {
    const words = wrapDrawingText(data.text ?? '');
    const start = pointOnDrawing(data, 0, frame);
    return [{ primitives: [textPrimitive(words, start, textHeightOf(pen), 'left', rotationOf(data))] }];
  },
  toIfc: () => ({ objectType: 'TEXT', curves: [] }),

  modes: [
    { label: 'Text', steps: [freeStep('Pick where the text starts.')], picks: 'points', option: undefined },
  ],
  fromPicks: ({ points }) => ({ points }),

  editableFields: ['degrees'],
  pointSnaps: () => false,
  movePoint: replacePoint,
  extraHandles: () => [],
};
