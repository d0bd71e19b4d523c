import { planeOfShape, shapePrimitives } from '../../formats/plot/annotation-primitives';
import type { TextPrimitive } from '../../formats/plot/primitives';
import type { AnnotationShape } from '../../geometry/annotation-shape';
import { meanPoint, simplifyPath } from '../../geometry/math/measures';
import { fromPlane, type PlaneFrame } from '../../geometry/math/plane';
import { addScaled, dot, negate, type Vec3 } from '../../geometry/math/vector';
import { rgba, type Rgba } from '../../ifc/body';
import { facingFrame, pixelSizeAt, type Viewpoint } from '../../interaction/navigation/viewpoint';
import type { OverlayAnnotation } from '../../interaction/overlay-annotation';
import type { Units } from '../../model/text/units';
import { MODEL_COLORS } from '../../ui/theme';
import { LABEL_TEXT_HEIGHT } from './label-atlas';
import type { Label } from './label-batch';
import type { OverlayBuilder } from './overlay-builder';

const HALO = rgba(MODEL_COLORS.halo, 0.85);
/** A halo is this many pixels wider than its line. */
const HALO_WIDTH = 2;
/** In pixels. */
const DOT_RADIUS = 0.32 * LABEL_TEXT_HEIGHT;
/** However long a path is, it is drawn with no more points than this. */
const MOST_PATH_POINTS = 160;

/** What one annotation shape is drawn with, in project coordinates. */
interface ShapeGeometry {
  readonly paths: (readonly Vec3[])[];
  readonly dots: Vec3[];
  readonly texts: Pick<Label, 'text' | 'at' | 'towards'>[];
}

/** Draws an annotation's lines and dots, and returns its labels. */
export function drawAnnotation(
  builder: OverlayBuilder,
  annotation: OverlayAnnotation,
  units: Units,
): Label[] {
  const geometries = annotation.shapes(units).map((shape) => geometryOf(shape, builder.viewer));
  const color = rgba(annotation.color || MODEL_COLORS.accent);
  const width = annotation.color ? 3 : 2;
  drawStrokes(builder, geometries, HALO, width + HALO_WIDTH, DOT_RADIUS + HALO_WIDTH / 2);
  drawStrokes(builder, geometries, color, width, DOT_RADIUS);
  const style = annotation.labelStyle;
  return geometries.flatMap(({ texts }) => texts.map((text): Label => ({ ...text, style, opacity: 1 })));
}

function drawStrokes(
  builder: OverlayBuilder,
  geometries: readonly ShapeGeometry[],
  color: Rgba,
  width: number,
  dotRadius: number,
): void {
  for (const { paths, dots } of geometries) {
    for (const path of paths) builder.path(path, width, color);
    for (const at of dots) builder.dot(at, dotRadius, color, 12);
  }
}

/** A path stays in 3D. Any other shape is laid in the plane that faces the viewer best. */
function geometryOf(shape: AnnotationShape, viewer: Viewpoint): ShapeGeometry {
  if (shape.kind === 'path') return { paths: [simplifyForViewer(shape.points, viewer)], dots: [], texts: [] };
  const facing = facingFrame(viewer, meanPoint(shape.points));
  const textHeight = LABEL_TEXT_HEIGHT * pixelSizeAt(viewer, facing.origin);
  const frame = uprightFrameOf(shape, facing);
  const geometry: ShapeGeometry = { paths: [], dots: [], texts: [] };
  for (const primitive of shapePrimitives(shape, frame, textHeight)) {
    if (primitive.kind === 'dot') geometry.dots.push(fromPlane(frame, primitive.at));
    if (primitive.kind === 'path')
      geometry.paths.push(primitive.points.map((point) => fromPlane(frame, point)));
    if (primitive.kind === 'text') geometry.texts.push(placeText(primitive, frame));
  }
  return geometry;
}

/** Drops the points that make less than half a pixel's difference, and more if too many are left. */
function simplifyForViewer(points: readonly Vec3[], viewer: Viewpoint): Vec3[] {
  const smallestPixel = Math.min(...points.map((point) => pixelSizeAt(viewer, point)));
  let tolerance = 0.4 * smallestPixel + 1e-6;
  let remaining = simplifyPath(points, tolerance);
  while (remaining.length > MOST_PATH_POINTS) {
    tolerance *= 2;
    remaining = simplifyPath(remaining, tolerance);
  }
  return remaining;
}

/** Text belongs above the line as the viewer sees it, whichever end was picked first. */
function uprightFrameOf(shape: AnnotationShape, facing: PlaneFrame): PlaneFrame {
  const frame = shape.points.length === 1 ? facing : planeOfShape(shape, facing.normal);
  const isUpsideDown = dot(frame.up, facing.up) < 0;
  return isUpsideDown ? { ...frame, right: negate(frame.right), up: negate(frame.up) } : frame;
}

function placeText(
  { text, at, align, height }: TextPrimitive,
  frame: PlaneFrame,
): ShapeGeometry['texts'][number] {
  const baseline = fromPlane(frame, at);
  if (align === 'centre') return { text, at: baseline, towards: frame.up };
  return { text, at: addScaled(baseline, frame.up, height / 2), towards: frame.right };
}
