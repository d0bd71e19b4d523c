import { distance2 } from '../../geometry/math/polygon';
import { angleFrom, dot2, halfway, minus, polar } from '../../geometry/math/rect';
import type { Vec2 } from '../../geometry/math/vector';
import { formatDegrees, formatLength } from '../../model/text/format-quantity';
import { type DrawingItem, filled, path, type Primitive, text } from './primitives';
import type { DimensionStyle } from './styles';
import { LETTER_WIDTH } from './text-layout';

export type AnnotationFigure = Pick<DrawingItem, 'primitives' | 'dimension' | 'stamp'>;

/** A style at a scale: `mm` is what a millimetre of paper is in the model. */
export interface Pen {
  readonly style: DimensionStyle;
  readonly scale: number;
  readonly mm: number;
}

export const penFor = (style: DimensionStyle, scale: number): Pen => ({ style, scale, mm: scale / 1000 });

/** Text reads from below or from the right. */
export const readable = (angle: number): number =>
  Math.atan2(Math.sin(angle), Math.cos(angle)) + (Math.cos(angle - 1e-6) < 0 ? Math.PI : 0);

/** @param outwards the way that the line runs as it ends there */
export function tickAt(at: Vec2, outwards: number, tick: DimensionStyle['tick'], size: number): Primitive[] {
  const barbs = (spread: number) => [
    polar(at, outwards + spread, -size),
    at,
    polar(at, outwards - spread, -size),
  ];
  const ticks: Record<DimensionStyle['tick'], () => Primitive[]> = {
    diagonal: () => [path([-0.6, 0.6].map((reach) => polar(at, outwards + Math.PI / 4, reach * size)))],
    arrow: () => [path(barbs(0.2), true)],
    'open arrow': () => [path(barbs(0.35))],
    'filled arrow': () => [filled(barbs(0.2))],
    dot: () => [{ kind: 'dot', at, radius: 0.15 * size }],
    'filled circle': () => [{ kind: 'dot', at, radius: 0.35 * size }],
    'filled square': () => [
      filled([1, 3, 5, 7].map((corner) => polar(at, outwards + (corner * Math.PI) / 4, 0.42 * size))),
    ],
    none: () => [],
  };
  return ticks[tick]();
}

/** One dimension between each two neighbours along a direction, all on the line through a point. */
export function linearDimensions(
  points: readonly Vec2[],
  through: Vec2,
  angle: number,
  { style, scale, mm }: Pen,
): AnnotationFigure[] {
  const along = polar([0, 0], angle, 1);
  const height = style.textSize * mm;
  const upright = readable(angle);
  const stops = points
    .map((point) => ({ point, reach: dot2(minus(point, through), along) }))
    .sort((a, b) => a.reach - b.reach);
  const extension = (point: Vec2, foot: Vec2) => {
    const towards = angleFrom(point, foot);
    return distance2(point, foot) > style.gap * mm
      ? [path([polar(point, towards, style.gap * mm), polar(foot, towards, style.overshoot * mm)])]
      : [];
  };
  let wasRaised = false;
  return stops.slice(1).flatMap((to, i): AnnotationFigure[] => {
    const from = stops[i]!;
    if (to.reach - from.reach < 1e-4) return [];
    const start = polar(through, angle, from.reach);
    const end = polar(through, angle, to.reach);
    const words = formatLength(to.reach - from.reach, { lengths: style.units, slopes: 'percent' }).replace(
      / m+$/,
      '',
    );
    // A number that is too wide for its stretch steps up, clear of its neighbours.
    const isRaised = (wasRaised =
      !wasRaised && stops.length > 2 && (words.length + 0.5) * LETTER_WIDTH * height > to.reach - from.reach);
    const primitives = [
      path([start, end]),
      ...extension(from.point, start),
      ...extension(to.point, end),
      ...tickAt(start, angle + Math.PI, style.tick, height),
      ...tickAt(end, angle, style.tick, height),
      text(
        words,
        polar(
          halfway(start, end),
          upright + Math.PI / 2,
          style.textOffset * mm + (isRaised ? 1.5 * height : 0),
        ),
        height,
        'centre',
        upright,
      ),
    ];
    return [
      {
        primitives,
        dimension: {
          from: from.point,
          to: to.point,
          through: end,
          measures: angle,
          style,
          scale,
          suffix: style.units === 'feet' ? undefined : '',
        },
      },
    ];
  });
}

export function angularDimension(
  [first, vertex, second]: readonly [Vec2, Vec2, Vec2],
  { style, scale, mm }: Pen,
): AnnotationFigure {
  const [from, to] =
    Math.sin(angleFrom(vertex, second) - angleFrom(vertex, first)) >= 0 ? [first, second] : [second, first];
  const start = angleFrom(vertex, from);
  const height = style.textSize * mm;
  const sweep = Math.acos(Math.cos(angleFrom(vertex, to) - start));
  const radius = Math.min(distance2(vertex, from), distance2(vertex, to));
  const middle = start + sweep / 2;
  const upright = readable(start + sweep / 2 - Math.PI / 2);
  const isOutside = Math.sin(middle - upright) > 0;
  const primitives: Primitive[] = [
    { kind: 'arc', at: vertex, radius, from: start, sweep },
    ...[start, start + sweep].map((angle) =>
      path([polar(vertex, angle, style.gap * mm), polar(vertex, angle, radius + style.overshoot * mm)]),
    ),
    ...tickAt(polar(vertex, start, radius), start - Math.PI / 2, style.tick, height),
    ...tickAt(polar(vertex, start + sweep, radius), start + sweep + Math.PI / 2, style.tick, height),
    text(
      formatDegrees((sweep * 180) / Math.PI),
      polar(vertex, middle, radius + style.textOffset * mm + (isOutside ? 0 : height)),
      height,
      'centre',
      upright,
    ),
  ];
  return {
    primitives,
    dimension: {
      from,
      to,
      through: polar(vertex, middle, radius),
      measures: vertex,
      style,
      scale,
      suffix: undefined,
    },
  };
}
