import { fromPlane, isLevel, toPlane } from '../../../../geometry/math/plane';
import { reachAt } from '../../../../geometry/math/ray';
import { angleFrom, polar, rectHolds } from '../../../../geometry/math/rect';
import {
  addScaled,
  negate,
  normalize,
  type Segment,
  subtract,
  tidy,
  type Vec2,
  type Vec3,
} from '../../../../geometry/math/vector';
import { type Snap, snapToEdges } from '../../../../geometry/mesh/snapping';
import { InputError } from '../../../../ifc/input-error';
import type { Pointer } from '../../../../interaction/pointer';
import { raycast } from '../../../../interaction/raycast';
import type { SceneState } from '../../../../review/scene/scene-state';
import { frameOfDrawing, rectOfDrawing } from '../../framing';
import { layerOf } from '../../layers';
import type { ProjectedView } from '../../projection/projected-view';
import type { Annotation, Drawing } from '../../records';
import type { Worksheet } from './drawing-editor';

/** A place on a drawing. */
export interface DrawingSnap {
  /** On the drawing's plane, in the project. */
  readonly point: Vec3;
  /** Where it is shown. */
  readonly snap: Snap;
  /** The ends of the line that it is on, as `point` is given. */
  readonly line?: Segment | undefined;
}

export function spotUnder(
  { drawing, surface }: Worksheet,
  projectedView: ProjectedView | undefined,
  { ray, tolerance }: Pointer,
): DrawingSnap | undefined {
  const hit = surface.under(ray);
  if (!hit || !rectHolds(rectOfDrawing(drawing), hit.at)) return undefined;
  // Seen at a slant, the tolerance reaches further along the paper.
  const [x, y] = hit.at;
  const reach = (4 * reachAt(tolerance, hit.along)) / surface.size;
  const edges: Segment[] = [];
  for (const points of projectedView ? linesOf(drawing, projectedView) : []) {
    for (let i = 1; i < points.length; i++) {
      const a = points[i - 1]!;
      const b = points[i]!;
      if (
        Math.min(a[0], b[0]) > x + reach ||
        Math.max(a[0], b[0]) < x - reach ||
        Math.min(a[1], b[1]) > y + reach ||
        Math.max(a[1], b[1]) < y - reach
      )
        continue;
      edges.push([surface.toProject(a), surface.toProject(b)]);
    }
  }
  const snap: Snap = snapToEdges(ray, tolerance, edges, () => true) ?? {
    kind: 'face',
    point: surface.toProject(hit.at),
  };
  const onPlane = (shown: Vec3) => tidy(fromPlane(frameOfDrawing(drawing), surface.fromProject(shown)));
  return {
    point: onPlane(snap.point),
    snap,
    line: 'edge' in snap ? [onPlane(snap.edge[0]), onPlane(snap.edge[1])] : undefined,
  };
}

function linesOf(
  drawing: Drawing,
  { cuts, visible, minor, hidden, gridLines }: ProjectedView,
): (readonly Vec2[])[] {
  const beyond = {
    VISIBLE: visible,
    FURNITURE: minor,
    HIDDEN: hidden,
    GRID: gridLines.map(({ points }) => points),
  };
  return [
    ...cuts.flatMap(({ regions, paths }) => [
      ...regions.flatMap(({ outer, holes }) => [outer, ...holes].map((loop) => [...loop, loop[0]!])),
      ...paths,
    ]),
    ...(Object.keys(beyond) as (keyof typeof beyond)[]).flatMap((name): readonly (readonly Vec2[])[] =>
      layerOf(drawing, name).isOff ? [] : beyond[name],
    ),
  ];
}

/** A level or a slope takes its value from the model: from the surface that is cut along the line there, or else from what is seen. */
export function readModel(
  kind: 'level' | 'slope',
  { point, line }: Pick<DrawingSnap, 'point' | 'line'>,
  drawing: Drawing,
  sceneState: SceneState,
): Pick<Annotation, 'points' | 'direction'> {
  const frame = frameOfDrawing(drawing);
  if (kind === 'level' && !isLevel(frame)) return { points: [point] };
  const cast = (origin: Vec3, direction: Vec3, limit: number) =>
    raycast(sceneState, { origin, direction }, { limit, isUncut: true });
  const across =
    line &&
    !isLevel(frame) &&
    fromPlane(
      frame,
      polar(
        toPlane(frame, point),
        angleFrom(toPlane(frame, line[0]), toPlane(frame, line[1])) + Math.PI / 2,
        0.005,
      ),
    );
  const onCut =
    across && cast(addScaled(across, frame.normal, -0.001), normalize(subtract(point, across)), 0.01);
  const hit = onCut || cast(point, negate(frame.normal), drawing.depth);
  if (!hit) throw new InputError('There is no surface at that spot.');
  return kind === 'level' ? { points: [tidy(hit.point)] } : { points: [point], direction: tidy(hit.normal) };
}
