import { boxCentre, boxDiagonal, overlap } from '../geometry/math/box';
import { clipOutline, clipSegment, frameOf, fromPlane, sidesOf, toPlane } from '../geometry/math/plane';
import { regionContains } from '../geometry/math/polygon';
import {
  approachPoint,
  EXACT,
  keptSpan,
  type KeptSpan,
  pointOnRay,
  type Ray,
  reachAt,
  type Tolerance,
} from '../geometry/math/ray';
import { add, distance, negate, normalize, type Segment, subtract, type Vec3 } from '../geometry/math/vector';
import { castAtShape, edgesNearRay, trianglesInBox } from '../geometry/mesh/raycast';
import { type Snap, snapToEdges } from '../geometry/mesh/snapping';
import type { Element } from '../model/element';
import type { SceneState } from '../review/scene/scene-state';

export interface Hit {
  readonly element: Element;
  readonly point: Vec3;
  /** Faces the ray's origin. */
  readonly normal: Vec3;
  readonly along: number;
  /** Set where a section has cut the element open. */
  readonly isCap?: boolean;
}

export interface RaycastOptions {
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
export function raycast(sceneState: SceneState, ray: Ray, options: RaycastOptions = {}): Hit | undefined {
  const span = keptSpan(ray, options.isUncut ? [] : sceneState.sections, options.limit ?? Infinity);
  if (!span) return undefined;
  let nearest = pickCap(sceneState, ray, span);
  if (nearest && !options.ignores?.(nearest.element)) return nearest;
  nearest = undefined;
  let limit = span.to;
  solidsAlongRay(sceneState, ray, EXACT, limit, (element) => {
    if (options.ignores?.(element) || limit < 0) return limit;
    for (const fragment of sceneState.fragmentsOf(element)) {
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

export function isInSight(sceneState: SceneState, eye: Vec3, point: Vec3, options?: RaycastOptions): boolean {
  const ray = { origin: eye, direction: normalize(subtract(point, eye)) };
  return !raycast(sceneState, ray, { ...options, takesAny: true, limit: distance(eye, point) - SIGHT_SLACK });
}

/** The corner or edge that a ray points near, or else the point on the face that it meets. */
export function snap(
  sceneState: SceneState,
  ray: Ray,
  tolerance: Tolerance,
  options?: RaycastOptions,
): Snap | undefined {
  const hit = raycast(sceneState, ray, options);
  // On a face seen at a slant, an edge within the tolerance can lie well beyond the hit.
  const limit = hit ? hit.along + 12 * reachAt(tolerance, hit.along) : Infinity;
  const edges: Segment[] = [];
  const cut: Set<Segment> = new Set();
  solidsAlongRay(sceneState, ray, tolerance, limit, (element) => {
    if (options?.ignores?.(element)) return limit;
    for (const edge of cutEdgesOf(sceneState, element)) cut.add(edge);
    for (const fragment of sceneState.fragmentsOf(element)) {
      for (const edge of edgesNearRay(fragment, ray, tolerance, limit)) {
        const kept = clipSegment(edge, sceneState.sections);
        if (kept) edges.push(kept);
      }
    }
    return limit;
  });
  const onEdge = snapToEdges(ray, tolerance, [...cut, ...edges], (point) =>
    isInSight(sceneState, ray.origin, point, options),
  );
  if (onEdge?.kind === 'edge' && cut.has(onEdge.edge)) return { ...onEdge, kind: 'cut edge' };
  return onEdge ?? (hit && { kind: 'face', point: hit.point });
}

/** The smallest solid that comes within reach of a point. */
export function touchedBy(sceneState: SceneState, point: Vec3, reach: number): Element | undefined {
  const corner: Vec3 = [reach, reach, reach];
  const box = { min: subtract(point, corner), max: add(point, corner) };
  const planes = [...sidesOf(box), ...sceneState.sections];
  const isTouched = (solid: Element) =>
    sceneState.isSolid(solid) &&
    sceneState.isVisible(solid) &&
    overlap(box, sceneState.boundOf(solid)) &&
    sceneState
      .fragmentsOf(solid)
      .some((part) => trianglesInBox(part, box).some((triangle) => clipOutline(triangle, planes).length > 0));
  return [...sceneState.models.flatMap((model) => model.solidsInBox(box)), ...sceneState.displaced]
    .filter(isTouched)
    .sort(bySize(sceneState))[0];
}

const bySize = (sceneState: SceneState) => (a: Element, b: Element) =>
  boxDiagonal(sceneState.boxOf(a)) - boxDiagonal(sceneState.boxOf(b));

function solidsAlongRay(
  sceneState: SceneState,
  ray: Ray,
  tolerance: Tolerance,
  limit: number,
  visit: (solid: Element) => number,
): void {
  // The models' trees know nothing of edits, so edited solids are tried one by one.
  for (const element of sceneState.displaced) {
    if (!sceneState.isSolid(element) || !sceneState.isVisible(element)) continue;
    if (passesNear(sceneState, element, ray, tolerance)) limit = visit(element);
  }
  for (const model of sceneState.models) {
    model.solidsAlongRay(ray, tolerance, limit, (solid) => {
      if (!sceneState.displaced.has(solid) && sceneState.isVisible(solid)) limit = visit(solid);
      return limit;
    });
  }
}

function passesNear(sceneState: SceneState, element: Element, ray: Ray, tolerance: Tolerance): boolean {
  const box = sceneState.boundOf(element);
  const radius = boxDiagonal(box) / 2;
  const { gap, along } = approachPoint(ray, boxCentre(box));
  return gap <= radius + reachAt(tolerance, along + radius);
}

function pickCap(sceneState: SceneState, ray: Ray, { entry, from }: KeptSpan): Hit | undefined {
  if (!entry) return undefined;
  const point = pointOnRay(ray, from);
  const flat = toPlane(frameOf(entry), point);
  const under: Element[] = [];
  const inwards = { origin: point, direction: negate(entry.normal) };
  solidsAlongRay(sceneState, inwards, EXACT, SIGHT_SLACK, (solid) => {
    const regions = sceneState.isCutBy(entry, solid) ? sceneState.cutOf(entry, solid).regions : [];
    if (regions.some(({ region }) => regionContains(region, flat))) under.push(solid);
    return SIGHT_SLACK;
  });
  // Where solids overlap, the smaller is the one that is drawn.
  const [element] = under.sort(bySize(sceneState));
  return element && { element, point, normal: entry.normal, along: from, isCap: true };
}

/** The outlines that the sections cut into an element. */
function cutEdgesOf(sceneState: SceneState, element: Element): Segment[] {
  return sceneState.sections.flatMap((section) => {
    if (!sceneState.isCutBy(section, element)) return [];
    const frame = frameOf(section);
    const { regions, paths } = sceneState.cutOf(section, element);
    const others = sceneState.sections.filter((other) => other !== section);
    const loops = regions.flatMap(({ region }) => [region.outer, ...region.holes]);
    return [...loops.map((loop) => [...loop, loop[0]!]), ...paths].flatMap((path) =>
      path.slice(1).flatMap((point, i) => {
        const side = clipSegment([fromPlane(frame, path[i]!), fromPlane(frame, point)], others);
        return side ? [side] : [];
      }),
    );
  });
}
