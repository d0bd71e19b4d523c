import * as z from 'zod/mini';
import type { Box } from '../../geometry/math/box';
import { distance } from '../../geometry/math/vector';
import type { RecordDefinition } from '../record-definition';
import { recordSchema } from '../record-schema';
import { point } from '../values';

/** What an element was when its review was saved to a file. */
export const remembered = z.object({
  name: z.string(),
  className: z.string(),
  box: z.optional(z.object({ min: point, max: point })),
});

/** An element whose box differs by more than this, in metres, has been changed by the model's author. */
const UNCHANGED = 0.002;

export const hasChanged = (before: Box | undefined, now: Box): boolean =>
  before !== undefined &&
  !(distance(before.min, now.min) <= UNCHANGED && distance(before.max, now.max) <= UNCHANGED);

export const REATTACHMENT_ID = 'reattachment';

const schema = recordSchema('reattachment', { elements: z.record(z.string(), remembered) });

declare module '../records' {
  interface RecordTypes {
    reattachment: z.infer<typeof schema>;
  }
}

/** Lists the elements that are gone or changed, after a review was opened over another revision of its model. */
export const reattachmentRecord: RecordDefinition = { schema, access: 'editors', fixedId: REATTACHMENT_ID };
