import { consecutivePairs } from '../../geometry/math/lists';
import type { Vec2 } from '../../geometry/math/vector';
import { angleFrom, distance2, dot2, midpoint2, polarOffset, subtract2 } from '../../geometry/math/vector2';
import { formatDegrees, formatLength } from '../../model/text/format-quantity';
import { type DrawingItem, filled, path, type Primitive, text } from './primitives';
import type { DimensionStyle } from './styles';
import { LETTER_WIDTH } from './text-layout';

export type AnnotationFigure = Pick<DrawingItem, 'primitives' | 'dimension' | 'blockReference'>;

/** A dimension style at a drawing's scale. */
export interface ScaledStyle {
  readonly style: DimensionStyle;
  readonly scale: number;
  /** A millimetre of paper is this many metres in the model. */
  readonly paperMillimetre: number;
}

/** In metres. Points that are closer than this along the dimension line get no dimension between them. */
const SHORTEST_DIMENSION = 1e-4;

export const styleAtScale = (style: DimensionStyle, scale: number): ScaledStyle => ({
  style,
  scale,
  paperMillimetre: scale / 1000,
});

/** Turns a direction round if need be, so that text along it reads from below or from the right. */
export function readableAngle(angle: number): number {
  const normalised = Math.atan2(Math.sin(angle), Math.cos(angle));
  const isUpsideDown = Math.cos(angle - 1e-6) < 0;
  return normalised + (isUpsideDown ? Math.PI : 0);
}

/** @param outwards the direction in which the line runs as it ends there */
export function tickAt(at: Vec2, outwards: number, tick: DimensionStyle['tick'], size: number): Primitive[] {
  const arrowhead = (spread: number) => [
    polarOffset(at, outwards + spread, -size),
    at,
    polarOffset(at, outwards - spread, -size),
  ];
  const diagonal = (eighths: number, reach: number) =>
    polarOffset(at, outwards + (eighths * Math.PI) / 4, reach * size);
  switch (tick) {
    case 'diagonal':
      return [path([diagonal(1, -0.6), diagonal(1, 0.6)])];
    case 'arrow':
      return [path(arrowhead(0.2), true)];
    case 'open arrow':
      return [path(arrowhead(0.35))];
    case 'filled arrow':
      return [filled(arrowhead(0.2))];
    case 'dot':
      return [{ kind: 'dot', at, radius: 0.15 * size }];
    case 'filled circle':
      return [{ kind: 'dot', at, radius: 0.35 * size }];
    case 'filled square':
      return [filled([1, 3, 5, 7].map((eighths) => diagonal(eighths, 0.42)))];
    case 'none':
      return [];
  }
}

/** Makes a chain of dimensions: one between each two neighbours along a direction, all on the line through a point. */
export function linearDimensions(
  points: readonly Vec2[],
  through: Vec2,
  angle: number,
  pen: ScaledStyle,
): AnnotationFigure[] {
  const { style, scale, paperMillimetre } = pen;
  const direction = polarOffset([0, 0], angle, 1);
  const height = style.textSize * paperMillimetre;
  const textAngle = readableAngle(angle);
  const suffix = style.units === 'feet' ? undefined : '';
  const stations = points
    .map((point) => ({ point, position: dot2(subtract2(point, through), direction) }))
    .sort((a, b) => a.position - b.position);

  const figures: AnnotationFigure[] = [];
  let isPreviousRaised = false;
  for (const [from, to] of consecutivePairs(stations)) {
    const span = to.position - from.position;
    if (span < SHORTEST_DIMENSION) continue;
    const start = polarOffset(through, angle, from.position);
    const end = polarOffset(through, angle, to.position);
    const label = formatLength(span, { lengths: style.units, slopes: 'percent' }).replace(/ m+$/, '');
    // In a chain, a number that is too wide for its span steps up, clear of its neighbours.
    const isTooWide = (label.length + 0.5) * LETTER_WIDTH * height > span;
    const isRaised: boolean = isTooWide && stations.length > 2 && !isPreviousRaised;
    isPreviousRaised = isRaised;
    const textOffset = style.textOffset * paperMillimetre + (isRaised ? 1.5 * height : 0);
    const textAt = polarOffset(midpoint2(start, end), textAngle + Math.PI / 2, textOffset);
    figures.push({
      primitives: [
        path([start, end]),
        ...extensionLine(from.point, start, pen),
        ...extensionLine(to.point, end, pen),
        ...tickAt(start, angle + Math.PI, style.tick, height),
        ...tickAt(end, angle, style.tick, height),
        text(label, textAt, height, 'centre', textAngle),
      ],
      dimension: { from: from.point, to: to.point, through: end, measures: angle, style, scale, suffix },
    });
  }
  return figures;
}

/** It runs from near a measured point to just past the dimension line. A point within the gap has none. */
function extensionLine(
  point: Vec2,
  onDimensionLine: Vec2,
  { style, paperMillimetre }: ScaledStyle,
): Primitive[] {
  if (distance2(point, onDimensionLine) <= style.gap * paperMillimetre) return [];
  const direction = angleFrom(point, onDimensionLine);
  return [
    path([
      polarOffset(point, direction, style.gap * paperMillimetre),
      polarOffset(onDimensionLine, direction, style.overshoot * paperMillimetre),
    ]),
  ];
}

export function angularDimension(
  [first, vertex, second]: readonly [Vec2, Vec2, Vec2],
  { style, scale, paperMillimetre }: ScaledStyle,
): AnnotationFigure {
  const isAnticlockwise = Math.sin(angleFrom(vertex, second) - angleFrom(vertex, first)) >= 0;
  const from = isAnticlockwise ? first : second;
  const to = isAnticlockwise ? second : first;
  const start = angleFrom(vertex, from);
  const sweep = Math.acos(Math.cos(angleFrom(vertex, to) - start));
  const middle = start + sweep / 2;
  const end = start + sweep;
  const radius = Math.min(distance2(vertex, from), distance2(vertex, to));
  const height = style.textSize * paperMillimetre;
  const textAngle = readableAngle(middle - Math.PI / 2);
  // Text whose top points at the vertex needs its own height between its baseline and the arc.
  const standsOnArc = Math.sin(middle - textAngle) > 0;
  const textAt = polarOffset(
    vertex,
    middle,
    radius + style.textOffset * paperMillimetre + (standsOnArc ? 0 : height),
  );
  const arm = (angle: number) =>
    path([
      polarOffset(vertex, angle, style.gap * paperMillimetre),
      polarOffset(vertex, angle, radius + style.overshoot * paperMillimetre),
    ]);
  const primitives: Primitive[] = [
    { kind: 'arc', at: vertex, radius, from: start, sweep },
    arm(start),
    arm(end),
    ...tickAt(polarOffset(vertex, start, radius), start - Math.PI / 2, style.tick, height),
    ...tickAt(polarOffset(vertex, end, radius), end + Math.PI / 2, style.tick, height),
    text(formatDegrees((sweep * 180) / Math.PI), textAt, height, 'centre', textAngle),
  ];
  const through = polarOffset(vertex, middle, radius);
  return { primitives, dimension: { from, to, through, measures: vertex, style, scale, suffix: undefined } };
}
