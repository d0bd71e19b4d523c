import * as z from 'zod/mini';
import { cross, length, type Vec3 } from '../geometry/vector';

/** Further than any place on Earth is from any map's origin. */
const FARTHEST = 1e9;
/** In metres. Nothing that is drawn may be thinner. */
export const SMALLEST_SIZE = 0.001;
const LARGEST_SIZE = 10_000;

export const coordinate = z.number().check(z.gte(-FARTHEST), z.lte(FARTHEST));
export const point = z.readonly(z.tuple([coordinate, coordinate, coordinate]));
export const direction = point.check(z.refine((vector) => length(vector) > 1e-9));
export const flatPoint = z.readonly(z.tuple([coordinate, coordinate]));
export const size = z.number().check(z.gte(SMALLEST_SIZE), z.lte(LARGEST_SIZE));
export const color = z.string().check(z.regex(/^#[0-9a-f]{6}$/i));
export const opacity = z.number().check(z.gte(0.05), z.lte(1));
export const globalId = z.string().check(z.regex(/^[0-3][\w$]{21}$/));

export const SMALLEST_FACTOR = 0.001;
export const LARGEST_FACTOR = 1000;
export const factor = z.number().check(z.gte(SMALLEST_FACTOR), z.lte(LARGEST_FACTOR));
export const factors = z.readonly(z.tuple([factor, factor, factor]));
export const propertyValue = z.union([z.string(), z.number(), z.boolean()]);

export const LONGEST_CAPTION = 400;
export const tourStops = z.readonly(
  z
    .array(z.object({ view: z.string(), caption: z.string().check(z.maxLength(LONGEST_CAPTION)) }))
    .check(z.maxLength(200)),
);

export const areTwoDirections = (a: Vec3, b: Vec3): boolean => length(cross(a, b)) > 1e-9;

export const CHOSEN_LENGTHS = ['metres', 'millimetres', 'feet'] as const;
