import * as z from 'zod/mini';
import { cross, length, type Vec3 } from '../geometry/math/vector';

/** In metres. No place on Earth is further from any map's origin. */
const FARTHEST = 1e9;
/** In metres. Nothing that is drawn may be thinner. */
export const SMALLEST_SIZE = 0.001;
/** In metres. */
const LARGEST_SIZE = 10_000;
export const SMALLEST_FACTOR = 0.001;
export const LARGEST_FACTOR = 1000;
/** In characters. IFC allows no longer label. */
export const LONGEST_NAME = 255;
/** In characters. */
export const LONGEST_NOTE = 2000;

export const readonlyList = <Item extends z.core.$ZodType>(item: Item) => z.readonly(z.array(item));

/** Accepts any key of the table. */
export const keyIn = <Key extends string>(table: Record<Key, unknown>) =>
  z.enum(Object.keys(table) as [Key, ...Key[]]);

export const coordinate = z.number().check(z.gte(-FARTHEST), z.lte(FARTHEST));
export const flatPoint = z.readonly(z.tuple([coordinate, coordinate]));
export const point = z.readonly(z.tuple([coordinate, coordinate, coordinate]));
export const pointList = readonlyList(point);
export const direction = point.check(z.refine((vector) => length(vector) > 1e-9));
export const size = z.number().check(z.gte(SMALLEST_SIZE), z.lte(LARGEST_SIZE));
export const factor = z.number().check(z.gte(SMALLEST_FACTOR), z.lte(LARGEST_FACTOR));
export const factors = z.readonly(z.tuple([factor, factor, factor]));

/** Checks that a record's `x` and `z` are not parallel. */
export const hasTwoAxes = z.refine<{ x: Vec3; z: Vec3 }>(
  (record) => length(cross(record.x, record.z)) > 1e-9,
);

export const color = z.string().check(z.regex(/^#[0-9a-f]{6}$/i));
export const opacity = z.number().check(z.gte(0.05), z.lte(1));

export const trimmedText = (longest: number) =>
  z.string().check(z.trim(), z.minLength(1), z.maxLength(longest));
export const nameText = trimmedText(LONGEST_NAME);
export const noteText = trimmedText(LONGEST_NOTE);
export const propertyValue = z.union([z.string(), z.number(), z.boolean()]);

export const globalId = z.string().check(z.regex(/^[0-3][\w$]{21}$/));
/** Elements as a record names them: the model's key, a slash, and the element's id. */
export const elementKeys = z.array(z.string());
/** The elements that a command acts on, each by its key or its bare id. */
export const elementIds = z.array(z.string()).check(z.minLength(1));
