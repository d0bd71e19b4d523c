import { planeOfShape, shapePrimitives } from '../../formats/plot/annotation-primitives';
import type { AnnotationShape } from '../../geometry/annotation-shape';
import { middleOf, simplified } from '../../geometry/math/measures';
import { fromPlane } from '../../geometry/math/plane';
import { addScaled, dot, negate, type Vec3 } from '../../geometry/math/vector';
import { facingFrame, pixelAt } from '../../interaction/navigation/viewpoint';
import type { OverlayAnnotation } from '../../interaction/overlay-annotation';
import type { Units } from '../../model/text/units';
import { MODEL_COLORS } from '../../ui/theme';
import { rgba } from '../colors';
import { type Label, LABEL_TEXT_HEIGHT } from './labels';
import type { Sketch } from './sketch';

const HALO = rgba(MODEL_COLORS.halo, 0.85);
/** However long a stroke is, it is drawn with no more points than this. */
const MOST_DRAWN = 160;

/** Draws a markup, and returns its text. */
export function drawAnnotation(sketch: Sketch, markup: OverlayAnnotation, units: Units): Label[] {
  const flat = markup.shapes(units).map((piece) => flattened(sketch, piece));
  const [ink, width] = markup.color ? [rgba(markup.color), 3] : [rgba(MODEL_COLORS.accent), 2];
  for (const [color, extra] of [
    [HALO, 2],
    [ink, 0],
  ] as const) {
    for (const { paths, dots } of flat) {
      for (const path of paths) sketch.path(path, width + extra, color);
      for (const at of dots) sketch.dot(at, 0.32 * LABEL_TEXT_HEIGHT + extra / 2, color, 12);
    }
  }
  const style = markup.labelStyle;
  return flat.flatMap(({ texts }) => texts.map((text): Label => ({ ...text, style, opacity: 1 })));
}

/** A piece's primitives, laid in the plane that faces the viewer best. */
function flattened({ viewer }: Sketch, piece: AnnotationShape) {
  const facing = facingFrame(viewer, middleOf(piece.points));
  const pixel = pixelAt(viewer, facing.origin);
  const result = {
    paths: [] as (readonly Vec3[])[],
    dots: [] as Vec3[],
    texts: [] as Pick<Label, 'text' | 'at' | 'towards'>[],
  };
  if (piece.kind === 'path') {
    let { points } = piece;
    const nearest = Math.min(...points.map((point) => pixelAt(viewer, point)));
    for (let slack = 0.4 * nearest + 1e-6; points === piece.points || points.length > MOST_DRAWN; slack *= 2)
      points = simplified(points, slack);
    return { ...result, paths: [points] };
  }
  const frame = piece.points.length === 1 ? facing : planeOfShape(piece, facing.normal);
  // Text belongs above the line as the viewer sees it, whichever end was picked first.
  const upright =
    dot(frame.up, facing.up) < 0 ? { ...frame, right: negate(frame.right), up: negate(frame.up) } : frame;
  for (const primitive of shapePrimitives(piece, upright, LABEL_TEXT_HEIGHT * pixel)) {
    if (primitive.kind === 'dot') result.dots.push(fromPlane(upright, primitive.at));
    if (primitive.kind === 'path')
      result.paths.push(primitive.points.map((point) => fromPlane(upright, point)));
    if (primitive.kind !== 'text') continue;
    const { text, align, height } = primitive;
    const at = fromPlane(upright, primitive.at);
    result.texts.push(
      align === 'centre'
        ? { text, at, towards: upright.up }
        : { text, at: addScaled(at, upright.up, height / 2), towards: upright.right },
    );
  }
  return result;
}
