import { pointOutOf } from '../geometry/axes';
import { areaVector, degreesAt, downhillOn, gradientOf, middleOf, pathLength } from '../geometry/measures';
import { rotation } from '../geometry/transform';
import {
  addScaled,
  cross,
  distance,
  length,
  lerp,
  normalize,
  subtract,
  UP,
  type Vec3,
} from '../geometry/vector';
import type { Units } from '../interaction/settings';
import type { Markup, Measurement } from '../review/markups';
import {
  formatArea,
  formatDegrees,
  formatLength,
  formatLevel,
  formatOffset,
  formatSlope,
  formatVolume,
} from './format';

/** Every markup is made of these. All but a path are drawn flat, at a size that goes with their text. */
export type Piece =
  | { readonly kind: 'path'; readonly points: readonly Vec3[] }
  | { readonly kind: 'dimension' | 'arrow'; readonly points: readonly [Vec3, Vec3]; readonly text: string }
  | { readonly kind: 'leader' | 'level' | 'label'; readonly points: readonly [Vec3]; readonly text: string };

/** In metres. */
const SLOPE_ARROW = 0.6;
const BULGE_STEPS = 6;

export function piecesOf(markup: Markup, units: Units): Piece[] {
  if (markup.type === 'note') return [{ kind: 'leader', points: [markup.at], text: markup.text }];
  const { points } = markup;
  const [first, second, third] = points as [Vec3, Vec3, Vec3];
  if (markup.type === 'sketch') {
    if (markup.kind === 'arrow') return [{ kind: 'arrow', points: [first, second], text: '' }];
    return [{ kind: 'path', points: markup.kind === 'cloud' ? cloudAround(points) : points }];
  }
  const text = readingOf(markup, units);
  switch (markup.kind) {
    case 'distance':
    case 'perpendicular':
    case 'gap':
      return [{ kind: 'dimension', points: [first, second], text }];
    case 'clearance':
      return pairsIn(points).map((ends) => ({
        kind: 'dimension',
        points: ends,
        text: clearText(ends, units),
      }));
    case 'polyline':
      return [
        { kind: 'path', points },
        { kind: 'leader', points: [points.at(-1)!], text },
      ];
    case 'angle': {
      const arc = arcBetween(second, first, third);
      return [
        { kind: 'path', points },
        { kind: 'path', points: arc },
        { kind: 'label', points: [arc[arc.length >> 1]!], text },
      ];
    }
    case 'area':
      return [
        { kind: 'path', points: [...points, first] },
        { kind: 'label', points: [middleOf(points)], text },
      ];
    case 'slope': {
      const downhill = downhillOn(markup.normal ?? UP);
      if (length(downhill) === 0) return [{ kind: 'leader', points: [first], text }];
      return [{ kind: 'arrow', points: [first, addScaled(first, downhill, SLOPE_ARROW)], text }];
    }
    case 'level':
    case 'coordinates':
    case 'volume':
      return [{ kind: markup.kind === 'level' ? 'level' : 'leader', points: [first], text }];
  }
}

/** What a measurement comes to. */
export function readingOf(
  { kind, points, normal = UP, volume = 0, onMap }: Measurement,
  units: Units,
): string {
  const [first, second, third] = points as [Vec3, Vec3, Vec3];
  switch (kind) {
    case 'distance':
    case 'perpendicular':
    case 'gap':
    case 'polyline':
      return formatLength(pathLength(points), units);
    case 'clearance':
      return pairsIn(points)
        .map((ends) => clearText(ends, units))
        .join(', ');
    case 'angle':
      return formatDegrees(degreesAt(second, first, third));
    case 'area':
      return formatArea(length(areaVector(points)), units);
    case 'slope':
      return formatSlope(gradientOf(normal), units);
    case 'level':
      return formatLevel(first[2], units);
    case 'coordinates':
      return (onMap ?? first)
        .map((value, axis) => `${(onMap ? 'ENH' : 'XYZ')[axis]} ${formatLength(value, units)}`)
        .join('\n');
    case 'volume':
      return formatVolume(volume, units);
  }
}

/** What else there is to know of a measurement. */
export function partsOf({ kind, points, onMap }: Measurement, units: Units): string {
  const [first, second] = points as [Vec3, Vec3];
  if (kind === 'area') return `Perimeter ${formatLength(pathLength([...points, first]), units)}`;
  if (kind === 'coordinates') return onMap ? `In the project: ${formatOffset(first, units)}` : '';
  if (kind === 'polyline')
    return points
      .slice(1)
      .map((point, i) => formatLength(distance(points[i]!, point), units))
      .join(' + ');
  if (!['distance', 'perpendicular', 'gap'].includes(kind)) return '';
  return subtract(second, first)
    .map((part, axis) => `${'XYZ'[axis]} ${formatLength(Math.abs(part), units)}`)
    .join(', ');
}

const pairsIn = (points: readonly Vec3[]) =>
  points.flatMap((point, i): [Vec3, Vec3][] => (i % 2 === 1 ? [[points[i - 1]!, point]] : []));

const clearText = ([from, to]: [Vec3, Vec3], units: Units) =>
  `${Math.abs(to[2] - from[2]) > 0.5 * distance(from, to) ? 'Height' : 'Width'} ${formatLength(distance(from, to), units)}`;

function arcBetween(vertex: Vec3, a: Vec3, b: Vec3): Vec3[] {
  const radius = 0.35 * Math.min(distance(vertex, a), distance(vertex, b));
  const start = lerp(vertex, a, radius / (distance(vertex, a) || 1));
  const square = cross(subtract(a, vertex), subtract(b, vertex));
  const axis = length(square) > 1e-9 ? normalize(square) : UP;
  const degrees = degreesAt(vertex, a, b);
  return Array.from({ length: 13 }, (_, i) => pointOutOf(rotation(vertex, axis, (degrees * i) / 12), start));
}

/** The scalloped line that draughtsmen put round what has to change. */
function cloudAround(corners: readonly Vec3[]): Vec3[] {
  const normal = normalize(areaVector(corners));
  const bulge = pathLength([...corners, corners[0]!]) / 22;
  const sides = corners.flatMap((to, i) => {
    const from = corners.at(i - 1)!;
    const count = Math.max(1, Math.round(distance(from, to) / (bulge || 1)));
    const outwards = cross(subtract(to, from), normal);
    return Array.from({ length: count * BULGE_STEPS }, (_, step) => {
      const angle = (Math.PI * (step % BULGE_STEPS)) / BULGE_STEPS;
      const along = Math.floor(step / BULGE_STEPS) + (1 - Math.cos(angle)) / 2;
      return addScaled(lerp(from, to, along / count), outwards, (0.4 * Math.sin(angle)) / count);
    });
  });
  return [...sides, sides[0]!];
}
