import { placePrimitive } from '../../../../formats/plot/placement';
import type { Vec2 } from '../../../../geometry/math/vector';
import { angleFrom, distance2, polarOffset } from '../../../../geometry/math/vector2';
import type { AnnotationKind } from '../annotation-kind';
import { blockWithId, isSymbolBlock } from '../blocks';
import {
  curvesOf,
  pointOnDrawing,
  primitivesOf,
  replacePoint,
  rotationOf,
  snappingStep,
} from '../kind-parts';

/** A `block` that is placed at its point, scaled by `factor` and turned by `degrees`. */
export const stamp: AnnotationKind = {
  order: 70,
  pointCount: [1, 1],
  requiredField: 'block',

  layer: 'SYMBOLS',
  figures(data, { frame, records }) {
    const { factor = 1, block: id = '' } = data;
    const { name, block } = blockWithId(records, id, factor);
    const placing = { factor, angle: rotationOf(data), shift: pointOnDrawing(data, 0, frame) };
    const primitives = block.map((primitive) => placePrimitive(primitive, placing));
    return [{ primitives, blockReference: { name, block, placing } }];
  },
  toIfc: (_data, { figures, frame }) => ({
    objectType: 'LINEWORK',
    curves: curvesOf(primitivesOf(figures), frame),
  }),

  modes: [
    { label: 'Block', steps: [snappingStep('Pick where the block goes.')], picks: 'points', option: 'block' },
  ],
  fromPicks: ({ points, options: { block }, scale }) => ({
    points,
    block,
    factor: isSymbolBlock(block) ? scale / 100 : 1,
  }),

  editableFields: ['degrees', 'factor'],
  pointSnaps: () => true,
  movePoint: replacePoint,
  /** One handle, a metre along the block's own X axis, both turns and scales it. */
  extraHandles(data, frame) {
    const origin = pointOnDrawing(data, 0, frame);
    const changesAt = (to: Vec2) => ({
      degrees: Math.round((angleFrom(origin, to) * 180) / Math.PI),
      factor: Number(distance2(origin, to).toFixed(2)),
    });
    return [{ id: 'arm', at: polarOffset(origin, rotationOf(data), data.factor ?? 1), changesAt }];
  },
};
