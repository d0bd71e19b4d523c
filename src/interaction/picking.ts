import { clipOutline, clipSegment, frameOf, fromPlane, sidesOf, toPlane } from '../geometry/plane';
import { regionContains } from '../geometry/polygon';
import {
  approachPoint,
  EXACT,
  keptSpan,
  pointOnRay,
  reachAt,
  type KeptSpan,
  type Ray,
  type Tolerance,
} from '../geometry/ray';
import { castAtShape, edgesNearRay, trianglesInBox } from '../geometry/shape-rays';
import { snapToEdges, type Snap } from '../geometry/snapping';
import { add, distance, negate, normalize, subtract, type Segment, type Vec3 } from '../geometry/vector';
import { boxCentre, boxDiagonal, overlap } from '../geometry/box';
import type { Element } from '../model/element';
import type { Arrangement } from '../review/arrangement';

export interface Hit {
  readonly element: Element;
  readonly point: Vec3;
  /** Faces the ray's origin. */
  readonly normal: Vec3;
  readonly along: number;
  /** Set where a section has cut the element open. */
  readonly isCap?: boolean;
}

export interface PickOptions {
  readonly limit?: number;
  readonly ignores?: (element: Element) => boolean;
  /** Also meets what the sections have cut away. */
  readonly isUncut?: boolean;
  /** Stops at any hit, which need not be the nearest. */
  readonly takesAny?: boolean;
}

/** A point on a surface is in sight although that very surface is hit a little before it. */
const SIGHT_SLACK = 0.003;

/** The first thing that a ray meets in the models as they are shown, section caps included. */
export function pick(arrangement: Arrangement, ray: Ray, options: PickOptions = {}): Hit | undefined {
  const span = keptSpan(ray, options.isUncut ? [] : arrangement.sections, options.limit ?? Infinity);
  if (!span) return undefined;
  let nearest = pickCap(arrangement, ray, span);
  if (nearest && !options.ignores?.(nearest.element)) return nearest;
  nearest = undefined;
  let limit = span.to;
  solidsAlongRay(arrangement, ray, EXACT, limit, (element) => {
    if (options.ignores?.(element) || limit < 0) return limit;
    for (const fragment of arrangement.fragmentsOf(element)) {
      const hit = castAtShape(fragment, ray, span.from, limit);
      if (hit) {
        nearest = { ...hit, element, point: pointOnRay(ray, hit.along) };
        limit = hit.along;
      }
      if (hit && options.takesAny) return (limit = -1);
    }
    return limit;
  });
  return nearest;
}

export function isInSight(arrangement: Arrangement, eye: Vec3, point: Vec3, options?: PickOptions): boolean {
  const ray = { origin: eye, direction: normalize(subtract(point, eye)) };
  return !pick(arrangement, ray, { ...options, takesAny: true, limit: distance(eye, point) - SIGHT_SLACK });
}

/** The corner or edge that a ray points near, or else the point on the face that it meets. */
export function snap(
  arrangement: Arrangement,
  ray: Ray,
  tolerance: Tolerance,
  options?: PickOptions,
): Snap | undefined {
  const hit = pick(arrangement, ray, options);
  // On a face seen at a slant, an edge within the tolerance can lie well beyond the hit.
  const limit = hit ? hit.along + 12 * reachAt(tolerance, hit.along) : Infinity;
  const edges: Segment[] = [];
  const cut: Set<Segment> = new Set();
  solidsAlongRay(arrangement, ray, tolerance, limit, (element) => {
    if (options?.ignores?.(element)) return limit;
    for (const edge of cutEdgesOf(arrangement, element)) cut.add(edge);
    for (const fragment of arrangement.fragmentsOf(element)) {
      for (const edge of edgesNearRay(fragment, ray, tolerance, limit)) {
        const kept = clipSegment(edge, arrangement.sections);
        if (kept) edges.push(kept);
      }
    }
    return limit;
  });
  const onEdge = snapToEdges(ray, tolerance, [...cut, ...edges], (point) =>
    isInSight(arrangement, ray.origin, point, options),
  );
  if (onEdge?.kind === 'edge' && cut.has(onEdge.edge)) return { ...onEdge, kind: 'cut edge' };
  return onEdge ?? (hit && { kind: 'face', point: hit.point });
}

/** The smallest solid that comes within reach of a point. */
export function touchedBy(arrangement: Arrangement, point: Vec3, reach: number): Element | undefined {
  const corner: Vec3 = [reach, reach, reach];
  const box = { min: subtract(point, corner), max: add(point, corner) };
  const planes = [...sidesOf(box), ...arrangement.sections];
  const isTouched = (solid: Element) =>
    arrangement.isSolid(solid) &&
    arrangement.isVisible(solid) &&
    overlap(box, arrangement.boundOf(solid)) &&
    arrangement
      .fragmentsOf(solid)
      .some((part) => trianglesInBox(part, box).some((triangle) => clipOutline(triangle, planes).length > 0));
  return [...arrangement.models.flatMap((model) => model.solidsInBox(box)), ...arrangement.displaced]
    .filter(isTouched)
    .sort(bySize(arrangement))[0];
}

const bySize = (arrangement: Arrangement) => (a: Element, b: Element) =>
  boxDiagonal(arrangement.boxOf(a)) - boxDiagonal(arrangement.boxOf(b));

function solidsAlongRay(
  arrangement: Arrangement,
  ray: Ray,
  tolerance: Tolerance,
  limit: number,
  visit: (solid: Element) => number,
): void {
  // The models' trees know nothing of edits, so edited solids are tried one by one.
  for (const element of arrangement.displaced) {
    if (!arrangement.isSolid(element) || !arrangement.isVisible(element)) continue;
    if (passesNear(arrangement, element, ray, tolerance)) limit = visit(element);
  }
  for (const model of arrangement.models) {
    model.solidsAlongRay(ray, tolerance, limit, (solid) => {
      if (!arrangement.displaced.has(solid) && arrangement.isVisible(solid)) limit = visit(solid);
      return limit;
    });
  }
}

function passesNear(arrangement: Arrangement, element: Element, ray: Ray, tolerance: Tolerance): boolean {
  const box = arrangement.boundOf(element);
  const radius = boxDiagonal(box) / 2;
  const { gap, along } = approachPoint(ray, boxCentre(box));
  return gap <= radius + reachAt(tolerance, along + radius);
}

function pickCap(arrangement: Arrangement, ray: Ray, { entry, from }: KeptSpan): Hit | undefined {
  if (!entry) return undefined;
  const point = pointOnRay(ray, from);
  const flat = toPlane(frameOf(entry), point);
  const under: Element[] = [];
  const inwards = { origin: point, direction: negate(entry.normal) };
  solidsAlongRay(arrangement, inwards, EXACT, SIGHT_SLACK, (solid) => {
    const regions = arrangement.isCutBy(entry, solid) ? arrangement.cutOf(entry, solid).regions : [];
    if (regions.some(({ region }) => regionContains(region, flat))) under.push(solid);
    return SIGHT_SLACK;
  });
  // Where solids overlap, the smaller is the one that is drawn.
  const [element] = under.sort(bySize(arrangement));
  return element && { element, point, normal: entry.normal, along: from, isCap: true };
}

/** The outlines that the sections cut into an element. */
function cutEdgesOf(arrangement: Arrangement, element: Element): Segment[] {
  return arrangement.sections.flatMap((section) => {
    if (!arrangement.isCutBy(section, element)) return [];
    const frame = frameOf(section);
    const { regions, paths } = arrangement.cutOf(section, element);
    const others = arrangement.sections.filter((other) => other !== section);
    const loops = regions.flatMap(({ region }) => [region.outer, ...region.holes]);
    return [...loops.map((loop) => [...loop, loop[0]!]), ...paths].flatMap((path) =>
      path.slice(1).flatMap((point, i) => {
        const side = clipSegment([fromPlane(frame, path[i]!), fromPlane(frame, point)], others);
        return side ? [side] : [];
      }),
    );
  });
}
