import * as z from 'zod/mini';
import { defineRecord } from './record-schema';
import { color, point } from './values';

export const MOST_POINTS = 2000;

/** How few and how many points each kind of markup has. */
export const MEASUREMENT_POINTS = {
  distance: [2, 2],
  polyline: [2, MOST_POINTS],
  /** The vertex is in the middle. */
  angle: [3, 3],
  area: [3, MOST_POINTS],
  /** The foot on the face, and the point. */
  perpendicular: [2, 2],
  gap: [2, 2],
  /** The ends of the clear height, of the clear width, or of both. */
  clearance: [2, 4],
  level: [1, 1],
  coordinates: [1, 1],
  volume: [1, 1],
  slope: [1, 1],
} as const;

export const SKETCH_POINTS = { stroke: [2, MOST_POINTS], arrow: [2, 2], cloud: [3, MOST_POINTS] } as const;

export type MeasurementKind = keyof typeof MEASUREMENT_POINTS;
export type SketchKind = keyof typeof SKETCH_POINTS;

const kindsOf = <Kind extends string>(counts: Record<Kind, unknown>) =>
  z.enum(Object.keys(counts) as [Kind, ...Kind[]]);
const points = z.readonly(z.array(point));

export const measurementFields = {
  kind: kindsOf(MEASUREMENT_POINTS),
  points,
  /** Of the surface whose slope it is. */
  normal: z.optional(point),
  /** In cubic metres. */
  volume: z.optional(z.number().check(z.gt(0))),
  /** Easting, northing and height, where the model says where it is on the map. */
  onMap: z.optional(point),
};

export const sketchFields = { kind: kindsOf(SKETCH_POINTS), points, color };

type Drawn = {
  readonly kind: MeasurementKind | SketchKind;
  readonly points: readonly unknown[];
  normal?: unknown;
  volume?: unknown;
};

/** What its kind needs and it lacks, if anything. */
export function lackOf({ kind, points: { length }, normal, volume }: Drawn): string | undefined {
  const [least, most] = { ...MEASUREMENT_POINTS, ...SKETCH_POINTS }[kind];
  if (length < least || length > most || (kind === 'clearance' && length === 3))
    return `${kind} takes ${least === most ? least : `${least} to ${most}`} "points"`;
  if (kind === 'slope' && !normal) return 'a slope needs "normal"';
  return kind === 'volume' && !volume ? 'a volume needs "volume"' : undefined;
}

const isWhole = z.refine<Drawn>((markup) => !lackOf(markup));

export const MARKUPS = [
  defineRecord('measurement', measurementFields).check(isWhole),
  defineRecord('note', { at: point, text: z.string() }),
  defineRecord('sketch', sketchFields).check(isWhole),
] as const;

export type Markup = z.infer<(typeof MARKUPS)[number]>;
export type Measurement = Extract<Markup, { type: 'measurement' }>;
export const MARKUP_TYPES = ['measurement', 'note', 'sketch'] as const;

export const pointsOf = (markup: Markup): z.infer<typeof points> =>
  markup.type === 'note' ? [markup.at] : markup.points;

/** The same markup, with its points and its normal somewhere else. */
export function withPoints(
  markup: Markup,
  place: (at: z.infer<typeof point>) => z.infer<typeof point>,
  turn: typeof place,
): Markup {
  if (markup.type === 'note') return { ...markup, at: place(markup.at) };
  const normal = markup.type === 'measurement' && markup.normal;
  return { ...markup, points: markup.points.map(place), ...(normal && { normal: turn(normal) }) };
}
