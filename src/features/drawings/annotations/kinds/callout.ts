import type { ScaledStyle } from '../../../../formats/plot/dimensions';
import { circle, path, type Primitive, type TextPrimitive } from '../../../../formats/plot/primitives';
import { textCorners, wrapDrawingText } from '../../../../formats/plot/text-layout';
import { itemAt } from '../../../../geometry/math/lists';
import {
  clipPath,
  type Rect,
  rectAround,
  rectCentre,
  rectCorners,
  rectSize,
} from '../../../../geometry/math/rect';
import type { Vec2 } from '../../../../geometry/math/vector';
import { add2, angleFrom, distance2, midpoint2, polarOffset } from '../../../../geometry/math/vector2';
import { type AnnotationKind, DEFAULT_ENCLOSURE, type Enclosure } from '../annotation-kind';
import {
  areSamePoint,
  curvesOf,
  freeStep,
  pointOnDrawing,
  primitivesOf,
  replacePoint,
  textHeightOf,
} from '../kind-parts';

/** The usual chord of one arc of a cloud, in millimetres on paper. */
const CLOUD_CHORD = 6;
const MOST_ARCS_ON_A_SIDE = 200;

/** Each arc is a third of a circle, and bulges to the right of the way from `from` to `to`. */
function cloudSide(from: Vec2, to: Vec2, usualChord: number): Primitive[] {
  const sideLength = distance2(from, to);
  const count = Math.min(MOST_ARCS_ON_A_SIDE, Math.max(1, Math.round(sideLength / usualChord)));
  const angle = angleFrom(from, to);
  const chord = sideLength / count;
  return Array.from({ length: count }, (_, index): Primitive => {
    const middle = midpoint2(
      polarOffset(from, angle, index * chord),
      polarOffset(from, angle, (index + 1) * chord),
    );
    return {
      kind: 'arc',
      at: polarOffset(middle, angle + Math.PI / 2, chord / 2 / Math.sqrt(3)),
      radius: chord / Math.sqrt(3),
      from: angle - (5 * Math.PI) / 6,
      sweep: (2 * Math.PI) / 3,
    };
  });
}

function cloudAround(rect: Rect, usualChord: number): Primitive[] {
  const corners = rectCorners(rect);
  return corners.flatMap((corner, index) => cloudSide(itemAt(corners, index - 1), corner, usualChord));
}

/** The enclosure's outline, and the point on it where a leader from `textAt` ends. */
function enclose(
  rect: Rect,
  enclosure: Enclosure,
  textAt: Vec2,
  { paperMillimetre }: ScaledStyle,
): { outline: Primitive[]; rim: Vec2 } {
  const centre = rectCentre(rect);
  if (enclosure === 'circle') {
    const radius = Math.max(...rectSize(rect)) / 2;
    return { outline: [circle(centre, radius)], rim: polarOffset(centre, angleFrom(centre, textAt), radius) };
  }
  const outline =
    enclosure === 'rectangle'
      ? [path(rectCorners(rect), true)]
      : cloudAround(rect, CLOUD_CHORD * paperMillimetre);
  const [withinRect] = clipPath([centre, textAt], rect);
  return { outline, rim: withinRect?.at(-1) ?? centre };
}

/** The first two points are opposite corners of the enclosure, and the third is where the text is. */
export const callout: AnnotationKind = {
  order: 30,
  pointCount: [3, 3],
  requiredField: 'text',

  layer: 'ANNOTATIONS',
  figures(data, { frame, pen }) {
    const rect = rectAround([pointOnDrawing(data, 0, frame), pointOnDrawing(data, 1, frame)]);
    const textAt = pointOnDrawing(data, 2, frame);
    const { outline, rim } = enclose(rect, data.enclosure ?? DEFAULT_ENCLOSURE, textAt, pen);
    const label: TextPrimitive = {
      kind: 'text',
      text: wrapDrawingText(data.text ?? ''),
      at: [0, 0],
      height: textHeightOf(pen),
      align: 'left',
      angle: 0,
    };
    // The text stands on a line that runs away from the enclosure.
    const [textWidth] = itemAt(textCorners(label), 1);
    const isOnRight = textAt[0] >= rectCentre(rect)[0];
    const lineEnd = add2(textAt, [isOnRight ? textWidth : -textWidth, 0]);
    const textStart: Vec2 = [
      Math.min(textAt[0], lineEnd[0]),
      textAt[1] + pen.style.textOffset * pen.paperMillimetre,
    ];
    return [{ primitives: [...outline, path([lineEnd, textAt, rim]), { ...label, at: textStart }] }];
  },
  // Bonsai puts the text at the first point of the first curve, so the leader comes before the enclosure.
  toIfc: (_data, { figures, frame }) => ({
    objectType: 'TEXT_LEADER',
    curves: curvesOf(primitivesOf(figures), frame).reverse(),
  }),

  modes: [
    {
      label: 'Callout',
      steps: [
        freeStep('Pick a corner of what it is about.'),
        freeStep('Pick the opposite corner.'),
        freeStep('Pick where the text goes.'),
      ],
      picks: 'points',
      option: 'enclosure',
    },
  ],
  fromPicks({ points, options }) {
    const [corner, opposite, textAt] = points;
    if (!opposite || areSamePoint(corner, opposite)) return undefined;
    return { points: [corner, opposite, textAt ?? opposite], enclosure: options.enclosure };
  },

  editableFields: ['enclosure'],
  pointSnaps: () => false,
  movePoint: replacePoint,
  extraHandles: () => [],
};
