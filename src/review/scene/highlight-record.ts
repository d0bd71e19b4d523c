import * as z from 'zod/mini';
import { AS_SET, type RecordDefinition } from '../record-definition';
import { recordSchema } from '../record-schema';
import { color, elementKeys } from '../values';

export const highlightStyle = z.strictObject({
  color: z.optional(color),
  opacity: z.optional(z.number().check(z.gte(0), z.lte(1))),
  /** Its edges are drawn in the colour, also behind other things. */
  outline: z.optional(color),
});

const schema = recordSchema('highlight', { name: z.string(), style: highlightStyle, elements: elementKeys });

export const highlightIdOf = (name: string): string => `highlight/${name}`;

/** A named set of elements, with the style that they are shown in. */
export const highlightRecord: RecordDefinition = {
  schema,
  access: 'personal',
  isNeverPresented: true,
  merge: { lists: { elements: AS_SET } },
};

declare module '../records' {
  interface RecordTypes {
    highlight: z.infer<typeof schema>;
  }
}
