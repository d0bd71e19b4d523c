import { approachPoint, approachSegment, reachAt } from '../../geometry/ray';
import { add, tidy } from '../../geometry/vector';
import { hasFreePoints } from '../../review/markup-changes';
import { pointsOf, type Markup } from '../../review/markups';
import { isInSight } from '../picking';
import type { Pointer } from '../pointer';
import { facingFrame, type Viewer } from '../viewer';
import type { Workspace } from '../workspace';
import type { Handle } from './handle';

/** One for each point of a markup that a person placed. */
export function markupHandles(markup: Markup, viewer: Viewer): Handle[] {
  return (hasFreePoints(markup) ? pointsOf(markup) : []).map((origin, index) => {
    const { right, up } = facingFrame(viewer, origin);
    return {
      id: `point-${index}`,
      channel: 'parameter',
      look: 'dot',
      tint: 'accent',
      origin,
      axes: [right, up],
      isPoint: true,
      commandFor: ({ offset }) => ({
        type: 'move-point',
        id: markup.id,
        index,
        to: tidy(add(origin, offset)),
      }),
    };
  });
}

/** The newest markup whose line or point is pointed at, and in sight. */
export function markupUnder(
  { markups, arrangement, showsMarkups }: Workspace,
  { ray, tolerance }: Pointer,
): Markup | undefined {
  if (!showsMarkups.value) return undefined;
  return markups.value.findLast((markup) => {
    const points = pointsOf(markup);
    const isClosed = markup.type !== 'note' && (markup.kind === 'area' || markup.kind === 'cloud');
    const isPairs = markup.type === 'measurement' && markup.kind === 'clearance';
    return points.some((point, i) => {
      const isJoined = isPairs ? i % 2 === 1 : i > 0 || isClosed;
      const near = isJoined ? approachSegment(ray, [points.at(i - 1)!, point]) : approachPoint(ray, point);
      return (
        near.gap <= 0.7 * reachAt(tolerance, near.along) &&
        isInSight(arrangement.value, ray.origin, near.point)
      );
    });
  });
}
