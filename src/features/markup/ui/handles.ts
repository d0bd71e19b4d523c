import { add, roundToNanometre } from '../../../geometry/math/vector';
import type { Handle } from '../../../interaction/manipulation/handle';
import { facingFrame, type Viewpoint } from '../../../interaction/navigation/viewpoint';
import type { Markup } from '../markup';

/** Gives a handle for each point of a markup that a person placed. */
export function markupHandles(markup: Markup, viewer: Viewpoint): Handle[] {
  return (markup.movePoint ? markup.points : []).map((origin, index) => {
    const { right, up } = facingFrame(viewer, origin);
    return {
      id: `point-${index}`,
      channel: 'parameter',
      style: 'dot',
      colorName: 'accent',
      origin,
      axes: [right, up],
      isPoint: true,
      commandFor: ({ offset }) => ({
        type: 'move-point',
        id: markup.record.id,
        index,
        to: roundToNanometre(add(origin, offset)),
      }),
    };
  });
}
