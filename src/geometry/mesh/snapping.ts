import {
  type ClosestApproach,
  closestApproachToPoint,
  closestApproachToSegment,
  type Ray,
  type RayTolerance,
  toleranceAt,
} from '../math/ray';
import { distance, lerp, type Segment, type Vec3 } from '../math/vector';

export type Snap =
  | { readonly kind: 'corner' | 'face'; readonly point: Vec3 }
  | { readonly kind: 'midpoint' | 'edge' | 'cut edge'; readonly point: Vec3; readonly edge: Segment };

/** Each visibility test costs a raycast, so only the best few of a kind get one. */
const MAX_VISIBILITY_TESTS = 24;
/** People mean the thing in front, so each metre further back counts as missing by this many metres. */
const DEPTH_COST = 0.05;

/** Finds the visible corner, midpoint or edge, in that order of preference, that is nearest to a ray and in its tolerance. */
export function snapToEdges(
  ray: Ray,
  tolerance: RayTolerance,
  edges: readonly Segment[],
  isVisible: (point: Vec3) => boolean,
): Snap | undefined {
  const isInTolerance = ({ gap, along }: ClosestApproach) => gap <= toleranceAt(tolerance, along);
  const pickBest = <Candidate extends ClosestApproach>(candidates: Candidate[]) => {
    const inTolerance = candidates.filter(isInTolerance);
    const nearest = inTolerance.reduce((min, { along }) => Math.min(min, along), Infinity);
    const cost = ({ gap, along }: ClosestApproach) =>
      (gap + DEPTH_COST * (along - nearest)) / toleranceAt(tolerance, along);
    return inTolerance
      .sort((a, b) => cost(a) - cost(b))
      .slice(0, MAX_VISIBILITY_TESTS)
      .find(({ point }) => isVisible(point));
  };

  const ends = edges.flat().map((point) => closestApproachToPoint(ray, point));
  const corners = new Map(ends.filter(isInTolerance).map((end) => [end.point.join(), end]));
  const corner = pickBest([...corners.values()]);
  if (corner) return { kind: 'corner', point: corner.point };
  // On a short edge the midpoint would capture every ray, and the edge itself could not be snapped to.
  const midpoints = edges
    .map((edge) => ({ ...closestApproachToPoint(ray, lerp(...edge, 0.5)), edge }))
    .filter(({ edge, along }) => distance(...edge) > 5 * toleranceAt(tolerance, along));
  const midpoint = pickBest(midpoints);
  if (midpoint) return { kind: 'midpoint', point: midpoint.point, edge: midpoint.edge };
  const onEdge = pickBest(edges.map((edge) => ({ ...closestApproachToSegment(ray, edge), edge })));
  return onEdge && { kind: 'edge', point: onEdge.point, edge: onEdge.edge };
}
