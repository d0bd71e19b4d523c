import type { AnnotationFigure, ScaledStyle } from '../../../formats/plot/dimensions';
import { polylineOf } from '../../../formats/plot/placement';
import type { Primitive } from '../../../formats/plot/primitives';
import { fromPlane, isHorizontalPlane, type PlaneFrame, toPlane } from '../../../geometry/math/plane';
import type { Ray } from '../../../geometry/math/ray';
import {
  addScaled,
  distance,
  dot,
  negate,
  normalize,
  type Segment,
  subtract,
  type Vec2,
  type Vec3,
} from '../../../geometry/math/vector';
import { angleFrom, polarOffset } from '../../../geometry/math/vector2';
import { InputError } from '../../../ifc/input-error';
import { type Hit, raycast } from '../../../interaction/raycast';
import type { SceneState } from '../../../review/scene/scene-state';
import { pointOf } from '../../markup';
import { frameOfDrawing } from '../view-volume';
import type {
  AnnotateStep,
  AnnotationData,
  AnnotationKind,
  DrawingPoint,
  ViewedModel,
} from './annotation-kind';

// These are the pieces that several kinds of annotation share.

/** In metres. Points that are nearer to each other than this are the same point. */
const SAME_POINT = 1e-4;

export const areSamePoint = (a: Vec3, b: Vec3): boolean => distance(a, b) < SAME_POINT;

export const snappingStep = (hint: string): AnnotateStep => ({ hint, snaps: true, mayCoincide: false });

export const freeStep = (hint: string): AnnotateStep => ({ hint, snaps: false, mayCoincide: false });

/** One of an annotation's points, in metres on its drawing. */
export const pointOnDrawing = (data: AnnotationData, index: number, frame: PlaneFrame): Vec2 =>
  toPlane(frame, pointOf(data, index));

export const vectorOnDrawing = (vector: Vec3, frame: PlaneFrame): Vec2 => [
  dot(vector, frame.right),
  dot(vector, frame.up),
];

/** In the drawing's metres. */
export const textHeightOf = ({ style, paperMillimetre }: ScaledStyle): number =>
  style.textSize * paperMillimetre;

/** In radians. */
export const rotationOf = ({ degrees = 0 }: AnnotationData): number => (degrees * Math.PI) / 180;

export const primitivesOf = (figures: readonly AnnotationFigure[]): Primitive[] =>
  figures.flatMap(({ primitives }) => primitives);

/** Turns all but the texts into polylines in project coordinates. */
export const curvesOf = (primitives: readonly Primitive[], frame: PlaneFrame): Vec3[][] =>
  primitives
    .filter(({ kind }) => kind !== 'text')
    .map((primitive) => polylineOf(primitive).map((point) => fromPlane(frame, point)));

/** A line that is 10 mm long on paper. */
export const shortLine = (from: Vec3, direction: Vec3, scale: number): Vec3[] => [
  from,
  addScaled(from, direction, scale / 100),
];

/** Moves one point, and changes nothing else. */
export const replacePoint: AnnotationKind['movePoint'] = ({ points }, index, to) => ({
  points: points.with(index, to.point),
});

const hitAlong = (sceneState: SceneState, ray: Ray, limit: number) =>
  raycast(sceneState, ray, { limit, ignoresSections: true });

/** Finds the surface that a section shows as a line, with a short ray across the line and just behind the plane. */
function surfaceCutAlong(
  line: Segment,
  point: Vec3,
  frame: PlaneFrame,
  sceneState: SceneState,
): Hit | undefined {
  const lineAngle = angleFrom(toPlane(frame, line[0]), toPlane(frame, line[1]));
  const besideLine = fromPlane(frame, polarOffset(toPlane(frame, point), lineAngle + Math.PI / 2, 0.005));
  const origin = addScaled(besideLine, frame.normal, -0.001);
  return hitAlong(sceneState, { origin, direction: normalize(subtract(point, besideLine)) }, 0.01);
}

/** The surface that is cut along the line at a point, or else the one that is seen there. Throws if there is none. */
export function surfaceAt({ point, line }: DrawingPoint, { volume, sceneState }: ViewedModel): Hit {
  const frame = frameOfDrawing(volume);
  const cut = line && !isHorizontalPlane(frame) ? surfaceCutAlong(line, point, frame, sceneState) : undefined;
  const hit = cut ?? hitAlong(sceneState, { origin: point, direction: negate(frame.normal) }, volume.depth);
  if (!hit) throw new InputError('There is no surface at that spot.');
  return hit;
}
