import { boxCentre, boxDiagonal, boxesOverlap } from '../geometry/math/box';
import { consecutivePairs } from '../geometry/math/lists';
import { clipSegment, fromPlane, planeFrameOf, toPlane } from '../geometry/math/plane';
import { regionContains } from '../geometry/math/polygon';
import {
  clipRay,
  closestApproachToPoint,
  NO_TOLERANCE,
  pointOnRay,
  type Ray,
  type RayInterval,
  type RayTolerance,
  toleranceAt,
} from '../geometry/math/ray';
import { add, distance, negate, normalize, type Segment, subtract, type Vec3 } from '../geometry/math/vector';
import { edgesNearRay, raycastShape, reachesIntoBox } from '../geometry/mesh/raycast';
import { type Snap, snapToEdges } from '../geometry/mesh/snapping';
import type { Element } from '../model/element';
import type { SceneState } from '../review/scene/scene-state';

export interface Hit {
  readonly element: Element;
  readonly point: Vec3;
  /** The normal faces the ray's origin. */
  readonly normal: Vec3;
  /** The distance from the ray's origin. */
  readonly along: number;
  /** Set where a section has cut the element open. */
  readonly isCap?: boolean;
}

export interface RaycastOptions {
  readonly limit?: number;
  readonly ignores?: (element: Element) => boolean;
  /** Whether the ray also meets what the sections have cut away. */
  readonly ignoresSections?: boolean;
  /** Whether any hit will do. It need not then be the nearest. */
  readonly anyHit?: boolean;
}

/** A point on a surface is in sight although that very surface is hit up to this far before it, in metres. */
const SURFACE_TOLERANCE = 0.003;

/** As the limit of a traversal, this ends it. */
const STOP = -1;

/** Finds the first thing that a ray meets in the models as they are shown, section caps included. */
export function raycast(sceneState: SceneState, ray: Ray, options: RaycastOptions = {}): Hit | undefined {
  const span = clipRay(ray, options.ignoresSections ? [] : sceneState.sections, options.limit ?? Infinity);
  if (!span) return undefined;
  const cap = raycastCap(sceneState, ray, span);
  if (cap && !options.ignores?.(cap.element)) return cap;
  let nearest: Hit | undefined;
  let limit = span.to;
  visitSolidsAlongRay(sceneState, ray, NO_TOLERANCE, limit, (element) => {
    if (options.ignores?.(element) || limit < 0) return limit;
    for (const fragment of sceneState.fragmentsOf(element)) {
      const hit = raycastShape(fragment, ray, span.from, limit);
      if (!hit) continue;
      nearest = { ...hit, element, point: pointOnRay(ray, hit.along) };
      limit = options.anyHit ? STOP : hit.along;
      if (options.anyHit) break;
    }
    return limit;
  });
  return nearest;
}

export function hasLineOfSight(
  sceneState: SceneState,
  eye: Vec3,
  point: Vec3,
  options?: RaycastOptions,
): boolean {
  const ray = { origin: eye, direction: normalize(subtract(point, eye)) };
  return !raycast(sceneState, ray, {
    ...options,
    anyHit: true,
    limit: distance(eye, point) - SURFACE_TOLERANCE,
  });
}

/** Finds the corner or edge that a ray points near, or else the point on the face that it meets. */
export function snap(
  sceneState: SceneState,
  ray: Ray,
  tolerance: RayTolerance,
  options?: RaycastOptions,
): Snap | undefined {
  const hit = raycast(sceneState, ray, options);
  // On a face seen at a slant, an edge within the tolerance can lie well beyond the hit.
  const limit = hit ? hit.along + 12 * toleranceAt(tolerance, hit.along) : Infinity;
  const edges: Segment[] = [];
  const cutEdges = new Set<Segment>();
  visitSolidsAlongRay(sceneState, ray, tolerance, limit, (element) => {
    if (options?.ignores?.(element)) return limit;
    for (const edge of cutEdgesOf(sceneState, element)) cutEdges.add(edge);
    for (const fragment of sceneState.fragmentsOf(element)) {
      for (const edge of edgesNearRay(fragment, ray, tolerance, limit)) {
        const clipped = clipSegment(edge, sceneState.sections);
        if (clipped) edges.push(clipped);
      }
    }
    return limit;
  });
  const onEdge = snapToEdges(ray, tolerance, [...cutEdges, ...edges], (point) =>
    hasLineOfSight(sceneState, ray.origin, point, options),
  );
  if (onEdge?.kind === 'edge' && cutEdges.has(onEdge.edge)) return { ...onEdge, kind: 'cut edge' };
  return onEdge ?? (hit && { kind: 'face', point: hit.point });
}

/** Finds the smallest solid that comes within reach of a point. */
export function solidNearPoint(sceneState: SceneState, point: Vec3, reach: number): Element | undefined {
  const halfSize: Vec3 = [reach, reach, reach];
  const box = { min: subtract(point, halfSize), max: add(point, halfSize) };
  const isTouched = (solid: Element) =>
    sceneState.isSolid(solid) &&
    sceneState.isVisible(solid) &&
    boxesOverlap(box, sceneState.looseBoxOf(solid)) &&
    sceneState.fragmentsOf(solid).some((fragment) => reachesIntoBox(fragment, box, sceneState.sections));
  const candidates = [
    ...sceneState.models.flatMap((model) => model.solidsInBox(box)),
    ...sceneState.dynamicElements,
  ];
  return candidates.filter(isTouched).sort(bySize(sceneState))[0];
}

const bySize = (sceneState: SceneState) => (a: Element, b: Element) =>
  boxDiagonal(sceneState.boxOf(a)) - boxDiagonal(sceneState.boxOf(b));

/** Visits the visible solids that may be near a ray. `visit` returns how far to go on looking. */
function visitSolidsAlongRay(
  sceneState: SceneState,
  ray: Ray,
  tolerance: RayTolerance,
  limit: number,
  visit: (solid: Element) => number,
): void {
  // The models' BVHs know nothing of edits, so edited solids are tried one by one.
  for (const element of sceneState.dynamicElements) {
    if (!sceneState.isSolid(element) || !sceneState.isVisible(element)) continue;
    if (passesNear(sceneState, element, ray, tolerance)) limit = visit(element);
  }
  for (const model of sceneState.models) {
    model.solidsAlongRay(ray, tolerance, limit, (solid) => {
      if (!sceneState.dynamicElements.has(solid) && sceneState.isVisible(solid)) limit = visit(solid);
      return limit;
    });
  }
}

function passesNear(sceneState: SceneState, element: Element, ray: Ray, tolerance: RayTolerance): boolean {
  const box = sceneState.looseBoxOf(element);
  const radius = boxDiagonal(box) / 2;
  const { gap, along } = closestApproachToPoint(ray, boxCentre(box));
  return gap <= radius + toleranceAt(tolerance, along + radius);
}

function raycastCap(sceneState: SceneState, ray: Ray, { entry, from }: RayInterval): Hit | undefined {
  if (!entry) return undefined;
  const point = pointOnRay(ray, from);
  const inPlane = toPlane(planeFrameOf(entry), point);
  const capped: Element[] = [];
  const inwards = { origin: point, direction: negate(entry.normal) };
  visitSolidsAlongRay(sceneState, inwards, NO_TOLERANCE, SURFACE_TOLERANCE, (solid) => {
    const regions = sceneState.isCutBy(entry, solid) ? sceneState.cutOf(entry, solid).regions : [];
    if (regions.some(({ region }) => regionContains(region, inPlane))) capped.push(solid);
    return SURFACE_TOLERANCE;
  });
  // Where solids overlap, the smaller is the one that is drawn.
  const [element] = capped.sort(bySize(sceneState));
  return element && { element, point, normal: entry.normal, along: from, isCap: true };
}

/** Gives the edges of the outlines that the sections cut into an element. */
function cutEdgesOf(sceneState: SceneState, element: Element): Segment[] {
  return sceneState.sections.flatMap((section) => {
    if (!sceneState.isCutBy(section, element)) return [];
    const frame = planeFrameOf(section);
    const { regions, paths } = sceneState.cutOf(section, element);
    const others = sceneState.sections.filter((other) => other !== section);
    const loops = regions.flatMap(({ region }) => [region.outer, ...region.holes]);
    const closedPaths = loops.map((loop) => [...loop, ...loop.slice(0, 1)]);
    return [...closedPaths, ...paths]
      .flatMap((path) => consecutivePairs(path))
      .map(([from, to]) => clipSegment([fromPlane(frame, from), fromPlane(frame, to)], others))
      .filter((edge) => edge !== undefined);
  });
}
