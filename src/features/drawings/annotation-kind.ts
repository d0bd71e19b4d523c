import { levelMark } from '../../formats/plot/annotation-primitives';
import {
  angularDimension,
  type AnnotationFigure,
  linearDimensions,
  type Pen,
  penFor,
  readable,
  tickAt,
} from '../../formats/plot/dimensions';
import { placePrimitive } from '../../formats/plot/placement';
import { circle, path, type Primitive, text, type TextPrimitive } from '../../formats/plot/primitives';
import { brokenUp, textCorners } from '../../formats/plot/text-layout';
import { downhillOn, gradientOf } from '../../geometry/math/measures';
import { type PlaneFrame, toPlane } from '../../geometry/math/plane';
import { distance2 } from '../../geometry/math/polygon';
import {
  angleFrom,
  clipPath,
  halfway,
  plus,
  polar,
  rectAround,
  rectCentre,
  rectCorners,
  rectSize,
} from '../../geometry/math/rect';
import { dot, UP, type Vec2, type Vec3 } from '../../geometry/math/vector';
import { formatLevel, formatSlope } from '../../model/text/format-quantity';
import type { Units } from '../../model/text/units';
import type { Records } from '../../review/records';
import { blockNamed } from './blocks';
import { type Annotation, styleOf } from './records';

/** In millimetres on paper. */
const SLOPE_ARROW = 16;
/** In millimetres on paper. */
const BULGE = 6;

/** An annotation as primitives, in metres on its drawing. Every view and every export draws it from these. */
export function figuresOf(
  annotation: Annotation,
  frame: PlaneFrame,
  scale: number,
  records: Records,
  units: Units,
): AnnotationFigure[] {
  const points = annotation.points.map((point) => toPlane(frame, point));
  const [first, second, third] = points as [Vec2, Vec2, Vec2];
  const pen = penFor(styleOf(records, annotation), scale);
  const height = pen.style.textSize * pen.mm;
  const { direction, text: words = '' } = annotation;
  const onPaper = (vector: Vec3): Vec2 => [dot(vector, frame.right), dot(vector, frame.up)];
  switch (annotation.kind) {
    case 'dimension':
      return linearDimensions(
        points.slice(0, -1),
        points.at(-1)!,
        direction ? angleFrom([0, 0], onPaper(direction)) : angleFrom(first, second),
        pen,
      );
    case 'angle':
      return [angularDimension([first, second, third], pen)];
    case 'callout':
      return [{ primitives: callout([first, second, third], annotation, pen) }];
    case 'slope':
      return [
        {
          primitives: slopeArrow(
            first,
            onPaper(downhillOn(direction ?? UP)),
            formatSlope(gradientOf(direction ?? UP), units),
            pen,
          ),
        },
      ];
    case 'level': {
      // Levels are given in metres also where lengths are in millimetres.
      const level = formatLevel(annotation.points[0]![2], {
        ...units,
        lengths: pen.style.units === 'feet' ? 'feet' : 'metres',
      });
      return [{ primitives: levelMark(first, level.replace(/ m$/, '').replace(/^0\.000/, '±$&'), height) }];
    }
    case 'text':
      return [
        {
          primitives: [
            text(brokenUp(words), first, height, 'left', ((annotation.degrees ?? 0) * Math.PI) / 180),
          ],
        },
      ];
    case 'stamp': {
      const { factor = 1, degrees = 0, block: id = '' } = annotation;
      const { name, block } = blockNamed(records, id, factor);
      const placing = { factor, angle: (degrees * Math.PI) / 180, shift: first };
      return [
        {
          primitives: block.map((primitive) => placePrimitive(primitive, placing)),
          stamp: { name, block, placing },
        },
      ];
    }
  }
}

function slopeArrow(at: Vec2, downhill: Vec2, words: string, { style, mm }: Pen): Primitive[] {
  const height = style.textSize * mm;
  const angle = angleFrom([0, 0], downhill);
  const upright = readable(angle);
  const above = (reach: number) => polar(at, upright + Math.PI / 2, reach);
  if (distance2([0, 0], downhill) < 1e-6)
    return [
      { kind: 'dot', at, radius: 0.15 * height },
      text(words, above(style.textOffset * mm), height, 'centre'),
    ];
  // It floats a little, clear of the line that it describes.
  const [tail, head] = [-0.5, 0.5].map((share) =>
    polar(above(0.6 * height), angle, share * SLOPE_ARROW * mm),
  ) as [Vec2, Vec2];
  return [
    path([tail, head]),
    ...tickAt(head, angle, 'filled arrow', height),
    text(words, above(0.6 * height + style.textOffset * mm), height, 'centre', upright),
  ];
}

function callout(
  [corner, opposite, at]: readonly [Vec2, Vec2, Vec2],
  { enclosure = 'cloud', text: words = '' }: Annotation,
  { style, mm }: Pen,
): Primitive[] {
  const rect = rectAround([corner, opposite]);
  const centre = rectCentre(rect);
  const radius = Math.max(...rectSize(rect)) / 2;
  const lift = style.textOffset * mm;
  const outline =
    enclosure === 'circle'
      ? [circle(centre, radius)]
      : enclosure === 'rectangle'
        ? [path(rectCorners(rect), true)]
        : cloud(rectCorners(rect), BULGE * mm);
  const label = text(brokenUp(words), [0, 0], style.textSize * mm) as TextPrimitive;
  const width = textCorners(label)[1]![0];
  const end = plus(at, [at[0] >= centre[0] ? width : -width, 0]);
  const rim =
    enclosure === 'circle'
      ? polar(centre, angleFrom(centre, at), radius)
      : (clipPath([centre, at], rect)[0]?.at(-1) ?? centre);
  return [...outline, path([end, at, rim]), { ...label, at: [Math.min(at[0], end[0]), at[1] + lift] }];
}

/** @param corners anticlockwise */
const cloud = (corners: readonly Vec2[], bulge: number): Primitive[] =>
  corners.flatMap((to, i) => {
    const from = corners.at(i - 1)!;
    const count = Math.min(200, Math.max(1, Math.round(distance2(from, to) / bulge)));
    const angle = angleFrom(from, to);
    const chord = distance2(from, to) / count;
    return Array.from({ length: count }, (_, n): Primitive => {
      const middle = halfway(polar(from, angle, n * chord), polar(from, angle, (n + 1) * chord));
      const at = polar(middle, angle + Math.PI / 2, chord / 2 / Math.sqrt(3));
      return {
        kind: 'arc',
        at,
        radius: chord / Math.sqrt(3),
        from: angle - (5 * Math.PI) / 6,
        sweep: (2 * Math.PI) / 3,
      };
    });
  });
