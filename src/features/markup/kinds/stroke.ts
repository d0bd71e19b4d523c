import { MOST_POINTS } from '../markup';
import type { SketchKind } from '../sketch-kind';

export const stroke: SketchKind = {
  order: 10,
  icon: 'stroke',
  pointCount: [2, MOST_POINTS],
  isClosed: false,
  hasMovablePoints: false,
  modes: [
    {
      name: 'surface',
      label: 'On surfaces',
      hint: 'Hold and draw on the model.',
      drawsOn: 'model',
      keeps: 'path',
    },
    { name: 'space', label: 'In the air', hint: 'Hold and draw in the air.', drawsOn: 'air', keeps: 'path' },
  ],
  shapes: (points) => [{ kind: 'path', points }],
  toIfc: (points) => ({ name: 'Stroke', objectType: 'LINEWORK', curves: [points] }),
};
