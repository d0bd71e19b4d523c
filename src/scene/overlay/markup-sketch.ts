import { markupPrimitives, planeOfMarkup } from '../../drawing/annotations';
import { fromPlane } from '../../geometry/plane';
import { addScaled, dot, lerp, scale, type Vec3 } from '../../geometry/vector';
import { facingFrame, pixelAt } from '../../interaction/viewer';
import { MODEL_COLORS } from '../../panels/theme';
import type { Markup } from '../../review/records';
import { rgba } from '../colors';
import { LABEL_TEXT_HEIGHT, type Label } from './labels';
import type { Sketch } from './sketch';

const [ACCENT, HALO] = [rgba(MODEL_COLORS.accent), rgba(MODEL_COLORS.halo, 0.85)];

export const middleOf = (markup: Markup): Vec3 =>
  markup.type === 'note' ? markup.at : lerp(markup.from, markup.to, 0.5);

/** Draws a markup's primitives in the plane that faces the viewer best, and returns its text. */
export function sketchMarkup(sketch: Sketch, markup: Markup, opacity = 1): Label[] {
  const facing = facingFrame(sketch.viewer, middleOf(markup));
  const pixel = pixelAt(sketch.viewer, facing.origin);
  const frame = markup.type === 'note' ? facing : planeOfMarkup(markup, facing.normal);
  // Text belongs above the line as the viewer sees it, whichever end was picked first.
  const isUpsideDown = dot(frame.up, facing.up) < 0;
  const upright = isUpsideDown ? { ...frame, right: scale(frame.right, -1), up: scale(frame.up, -1) } : frame;
  const primitives = markupPrimitives(markup, upright, LABEL_TEXT_HEIGHT * pixel);
  for (const [color, extra] of [
    [HALO, 2],
    [ACCENT, 0],
  ] as const) {
    for (const primitive of primitives) {
      if (primitive.kind === 'dot')
        sketch.dot(fromPlane(upright, primitive.at), primitive.radius / pixel + extra / 2, color);
      if (primitive.kind !== 'path') continue;
      sketch.path(
        primitive.points.map((point) => fromPlane(upright, point)),
        2 + extra,
        color,
        primitive.closed,
      );
    }
  }
  return primitives.flatMap((primitive): Label[] => {
    if (primitive.kind !== 'text') return [];
    const at = fromPlane(upright, primitive.at);
    const common = {
      text: primitive.text,
      style: markup.type === 'note' ? 'note' : 'value',
      opacity,
    } as const;
    if (primitive.align === 'centre') return [{ ...common, at, towards: upright.up }];
    return [{ ...common, at: addScaled(at, upright.up, primitive.height / 2), towards: upright.right }];
  });
}
