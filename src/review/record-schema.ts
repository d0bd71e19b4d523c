import * as z from 'zod/mini';

/** In milliseconds since 1970. Any later time could not be written as a date. */
export const LATEST_TIME = 2 ** 42;

/** The schema of a type of record, which adds the fields that every record has. */
export const recordSchema = <Type extends string, Shape extends z.core.$ZodShape>(type: Type, shape: Shape) =>
  z.object({
    type: z.literal(type),
    id: z.string(),
    created: z.number().check(z.gte(-LATEST_TIME), z.lte(LATEST_TIME)),
    author: z.optional(z.string()),
    /** The id of the seat that made the record in a walkthrough. */
    owner: z.optional(z.string()),
    ...shape,
  });

/** A schema for objects with one fixed `type`, as records and commands are. */
export type TypedSchema<Value> = z.ZodMiniType<Value> & {
  readonly shape: { readonly type: z.ZodMiniLiteral<string> };
};

export const typeOfSchema = (schema: TypedSchema<unknown>): string => String(schema.shape.type.def.values[0]);
