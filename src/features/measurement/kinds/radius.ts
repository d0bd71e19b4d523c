import { boxAround } from '../../../geometry/math/box';
import { consecutivePairs, itemAt } from '../../../geometry/math/lists';
import { nearestOnSegment, simplifyPath } from '../../../geometry/math/measures';
import {
  fromPlane,
  type Plane,
  type PlaneFrame,
  planeFrameOf,
  signedDistance,
  toPlane,
} from '../../../geometry/math/plane';
import {
  add,
  addScaled,
  clamp,
  cross,
  distance,
  dot,
  length,
  negate,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../../../geometry/math/vector';
import { polarOffset } from '../../../geometry/math/vector2';
import { CUT_DEPTH, cutParts } from '../../../geometry/mesh/plane-cut';
import { trianglesInBox } from '../../../geometry/mesh/raycast';
import type { Triangle } from '../../../geometry/mesh/triangle';
import type { Fragment } from '../../../ifc/body';
import { InputError } from '../../../ifc/input-error';
import type { Hit } from '../../../interaction/raycast';
import { formatLength } from '../../../model/text/format-quantity';
import type { SceneState } from '../../../review/scene/scene-state';
import { closedLoop, pointOf, segmentsThrough } from '../../markup';
import { leaderAt, pickedPoints, pointStep } from '../kind-parts';
import type { MeasurementData, MeasurementKind, MeasurementPick } from '../measurement-kind';

/** A mesh's facets turn by less than this where they stand for a curve, and by more at a corner. In radians. */
const SHARPEST_FACET_TURN = (40 * Math.PI) / 180;
/** The facets of one curve differ in width by less than this factor, unlike a flat face between two fillets. */
const WIDEST_FACET_RATIO = 3;
/** Three vertices always lie on a circle, so it takes a fourth to show that a face is round. */
const FEWEST_VERTICES = 4;
/** In metres. Mesh vertices are stored to a hundredth of a millimetre. */
const VERTEX_TOLERANCE = 5e-5;
/** In metres. Points on a larger circle count as lying on one line. */
const LARGEST_RADIUS = 1e5;
/** How far the arc of a round face reaches to each side of the click, in radians. */
const HALF_ARC = Math.PI / 3;
const ARC_SEGMENTS = 32;

/** An anticlockwise arc about the frame's origin, which starts on the frame's `right` axis. */
interface Arc {
  readonly frame: PlaneFrame;
  readonly radius: number;
  /** In radians. */
  readonly sweep: number;
}

/** The angle from the arc's start to a point, from 0 to a full turn. */
function angleTo(frame: PlaneFrame, point: Vec3): number {
  const [x, y] = toPlane(frame, point);
  return (Math.atan2(y, x) + 2 * Math.PI) % (2 * Math.PI);
}

const pointOnArc = ({ frame, radius }: Arc, angle: number): Vec3 =>
  fromPlane(frame, polarOffset([0, 0], angle, radius));

/** The arc from one point through a second to a third. Undefined if they lie on one line. */
function arcThrough(start: Vec3, middle: Vec3, end: Vec3): Arc | undefined {
  const toMiddle = subtract(middle, start);
  const toEnd = subtract(end, start);
  const normal = cross(toMiddle, toEnd);
  // This is the usual formula for the circumcentre of a triangle.
  const weighted = addScaled(scale(toEnd, dot(toMiddle, toMiddle)), toMiddle, -dot(toEnd, toEnd));
  const toCentre = scale(cross(weighted, normal), 1 / (2 * dot(normal, normal)));
  const radius = length(toCentre);
  if (!(radius < LARGEST_RADIUS)) return undefined;
  const right = normalize(negate(toCentre));
  const unitNormal = normalize(normal);
  const frame = { origin: add(start, toCentre), normal: unitNormal, right, up: cross(unitNormal, right) };
  return { frame, radius, sweep: angleTo(frame, end) };
}

function arcOf(data: MeasurementData): Arc {
  const arc = arcThrough(pointOf(data, 0), pointOf(data, 1), pointOf(data, 2));
  if (!arc) throw new InputError('Those points lie on one line, so they have no radius.');
  return arc;
}

function traceArc(data: MeasurementData): Vec3[] {
  const arc = arcOf(data);
  return Array.from({ length: ARC_SEGMENTS + 1 }, (_, i) => pointOnArc(arc, (arc.sweep * i) / ARC_SEGMENTS));
}

/** The arc through a run of vertices, if they all lie on it and their facets could stand for a curve. */
function arcAlong(vertices: readonly Vec3[]): Arc | undefined {
  const arc = arcThrough(
    itemAt(vertices, 0),
    itemAt(vertices, Math.floor(vertices.length / 2)),
    itemAt(vertices, -1),
  );
  if (!arc) return undefined;
  const widths = consecutivePairs(vertices).map((ends) => distance(...ends));
  const widest = Math.max(...widths);
  const isSmooth = widest < 2 * arc.radius * Math.sin(SHARPEST_FACET_TURN / 2);
  const isEven = widest < WIDEST_FACET_RATIO * Math.min(...widths);
  const tolerance = VERTEX_TOLERANCE + 0.002 * widest;
  const isOnCircle = vertices.every(
    (vertex) => Math.abs(distance(vertex, arc.frame.origin) - arc.radius) < tolerance,
  );
  return isSmooth && isEven && isOnCircle ? arc : undefined;
}

/** Grows a run of vertices from the facet that was clicked, for as long as they stay on one circle. */
function arcAround(outline: readonly Vec3[], click: Vec3): Arc | undefined {
  const facet = consecutivePairs(outline).findIndex(
    (ends) => distance(click, nearestOnSegment(click, ...ends)) < 3 * CUT_DEPTH,
  );
  if (facet < 0) return undefined;
  const isClosed = distance(itemAt(outline, 0), itemAt(outline, -1)) === 0;
  const corners = isClosed ? outline.slice(1) : outline;
  // A closed outline is turned so that the facet lies in the middle, and the run can grow both ways.
  const half = Math.floor(corners.length / 2);
  const vertices = isClosed
    ? corners.map((_, i) => itemAt(outline, (facet + i + corners.length - half) % corners.length))
    : corners;
  let first = isClosed ? half : facet;
  let last = first + 1;
  const fits = (from: number, to: number) =>
    from >= 0 && to < vertices.length && arcAlong(vertices.slice(from, to + 1)) !== undefined;
  const grow = () => {
    const growsBack = fits(first - 1, last);
    if (growsBack) first--;
    const growsOn = fits(first, last + 1);
    if (growsOn) last++;
    return growsBack || growsOn;
  };
  while (grow());
  return last - first + 1 >= FEWEST_VERTICES ? arcAlong(vertices.slice(first, last + 1)) : undefined;
}

/** The outlines in which a plane cuts some meshes, without the points that lie within a facet. */
function outlinesIn(fragments: readonly Fragment[], plane: Plane): Vec3[][] {
  const frame = planeFrameOf(plane);
  const { regions, paths } = cutParts(fragments, frame);
  const loops = regions.flatMap(({ region }) => [region.outer, ...region.holes]);
  const lines = [...paths, ...loops.map((loop) => [...loop, ...loop.slice(0, 1)])];
  return lines.map((line) =>
    simplifyPath(
      line.map((point) => fromPlane(frame, point)),
      VERTEX_TOLERANCE,
    ),
  );
}

/**
 * Finds the circular cross-section of the face that was clicked. On a cylinder, one edge of the clicked triangle runs
 * along the axis, so the element is cut square to each edge in turn. Any other cut is an ellipse, and fits less far.
 */
function arcOfFace({ element, point, isCap }: Hit, sceneState: SceneState): Arc | undefined {
  if (isCap) return undefined;
  const fragments = sceneState.fragmentsOf(element);
  const box = boxAround(point);
  const isClicked = ([a, b, c]: Triangle) =>
    Math.abs(signedDistance({ origin: a, normal: normalize(cross(subtract(b, a), subtract(c, a))) }, point)) <
    VERTEX_TOLERANCE;
  const triangle = fragments.flatMap((fragment) => trianglesInBox(fragment, box)).find(isClicked);
  if (!triangle) return undefined;
  const arcs = consecutivePairs(closedLoop(triangle))
    .map(([from, to]) => ({ origin: point, normal: normalize(subtract(to, from)) }))
    .flatMap((plane) => outlinesIn(fragments, plane))
    .flatMap((outline) => arcAround(outline, point) ?? []);
  return arcs.sort((a, b) => b.sweep - a.sweep || a.radius - b.radius)[0];
}

/** Three points on a round face's own circle, around the click. Undefined unless the one pick is on a round face. */
function pointsOnRoundFace(picks: readonly MeasurementPick[], sceneState: SceneState): Vec3[] | undefined {
  const hit = picks.length === 1 ? picks[0]?.hit : undefined;
  const arc = hit && arcOfFace(hit, sceneState);
  if (!arc) return undefined;
  const half = Math.min(HALF_ARC, arc.sweep / 2);
  const middle = clamp(angleTo(arc.frame, hit.point), half, arc.sweep - half);
  return [middle - half, middle, middle + half].map((angle) => pointOnArc(arc, angle));
}

/** Its points are the start, a point in between, and the end of an arc. */
export const radius: MeasurementKind = {
  label: 'Radius',
  order: 35,
  pointCount: [3, 3],
  validate: (data) =>
    arcThrough(pointOf(data, 0), pointOf(data, 1), pointOf(data, 2))
      ? undefined
      : 'its points lie on one line',
  steps: [
    pointStep('Pick a round face, or the first of three points on an arc.'),
    pointStep('Pick a second point on the arc.'),
    pointStep('Pick a third point on the arc.'),
  ],
  joins: 'nothing',
  finishesEarly: (picks, sceneState) => pointsOnRoundFace(picks, sceneState) !== undefined,
  measure(picks, sceneState) {
    const data = { points: pointsOnRoundFace(picks, sceneState) ?? pickedPoints(picks).points };
    // This throws if the points lie on one line.
    arcOf(data);
    return data;
  },
  whenPointMoves: 'stays',
  format: (data, units) => `R ${formatLength(arcOf(data).radius, units)}`,
  details: (data, units) => `Diameter ${formatLength(2 * arcOf(data).radius, units)}`,
  csvValue: (data) => [arcOf(data).radius, 'm'],
  shapes: (data, text) => [{ kind: 'path', points: traceArc(data) }, leaderAt(pointOf(data, 1), text)],
  segments: (data) => segmentsThrough(traceArc(data)),
  // Bonsai takes the radius from the length of the curve's last segment.
  toIfc: (data) => ({
    name: 'Radius',
    objectType: 'RADIUS',
    curves: [[pointOf(data, 1), arcOf(data).frame.origin]],
  }),
};
