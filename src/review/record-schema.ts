import * as z from 'zod/mini';

/** In milliseconds since 1970. Any later time could not be written as a date. */
export const LATEST_TIME = 2 ** 42;

/** A kind of record, with the fields that all have. */
export const defineRecord = <Type extends string, Shape extends z.core.$ZodShape>(type: Type, shape: Shape) =>
  z.object({
    type: z.literal(type),
    id: z.string(),
    created: z.number().check(z.gte(-LATEST_TIME), z.lte(LATEST_TIME)),
    author: z.optional(z.string()),
    /** The seat of the one who made it in a walkthrough. */
    owner: z.optional(z.string()),
    ...shape,
  });
