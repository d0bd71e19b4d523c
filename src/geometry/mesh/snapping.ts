import {
  type Approach,
  approachPoint,
  approachSegment,
  type Ray,
  reachAt,
  type Tolerance,
} from '../math/ray';
import { distance, lerp, type Segment, type Vec3 } from '../math/vector';

export type Snap =
  | { readonly kind: 'corner' | 'face'; readonly point: Vec3 }
  | { readonly kind: 'midpoint' | 'edge' | 'cut edge'; readonly point: Vec3; readonly edge: Segment };

/** Each test for being in sight costs a ray cast, so only the best few of a kind get one. */
const MOST_SIGHT_TESTS = 24;
/** People mean the thing in front. A metre further back counts like missing by this much. */
const DEPTH_COST = 0.05;

/** The corner, midpoint or edge, in that order, that is within the ray's tolerance, nearest to it, and in sight. */
export function snapToEdges(
  ray: Ray,
  tolerance: Tolerance,
  edges: readonly Segment[],
  isInSight: (point: Vec3) => boolean,
): Snap | undefined {
  const best = <Candidate extends Approach>(candidates: Candidate[]) => {
    const within = candidates.filter(({ gap, along }) => gap <= reachAt(tolerance, along));
    const nearest = within.reduce((least, { along }) => Math.min(least, along), Infinity);
    const cost = ({ gap, along }: Approach) =>
      (gap + DEPTH_COST * (along - nearest)) / reachAt(tolerance, along);
    return within
      .sort((a, b) => cost(a) - cost(b))
      .slice(0, MOST_SIGHT_TESTS)
      .find(({ point }) => isInSight(point));
  };

  const corners = new Map(edges.flat().map((point) => [point.join(), point]));
  const corner = best([...corners.values()].map((point) => approachPoint(ray, point)));
  if (corner) return { kind: 'corner', point: corner.point };
  // On a short edge the midpoint would leave no room for the edge itself.
  const middle = best(
    edges
      .map((edge) => ({ ...approachPoint(ray, lerp(...edge, 0.5)), edge }))
      .filter(({ edge, along }) => distance(...edge) > 5 * reachAt(tolerance, along)),
  );
  if (middle) return { kind: 'midpoint', point: middle.point, edge: middle.edge };
  const onEdge = best(edges.map((edge) => ({ ...approachSegment(ray, edge), edge })));
  return onEdge && { kind: 'edge', point: onEdge.point, edge: onEdge.edge };
}
