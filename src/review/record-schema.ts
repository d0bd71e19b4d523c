import * as z from 'zod/mini';

/** A kind of record, with the fields that all have. */
export const defineRecord = <Type extends string, Shape extends z.core.$ZodShape>(type: Type, shape: Shape) =>
  z.object({
    type: z.literal(type),
    id: z.string(),
    created: z.number(),
    author: z.optional(z.string()),
    ...shape,
  });
