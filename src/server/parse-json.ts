import type * as z from 'zod/mini';

/** Returns undefined unless the text is JSON that fits the schema. */
export function parseJsonAs<Value>(text: string, schema: z.ZodMiniType<Value>): Value | undefined {
  try {
    return schema.safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}
