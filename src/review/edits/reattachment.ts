import * as z from 'zod/mini';
import type { Box } from '../../geometry/math/box';
import { distance } from '../../geometry/math/vector';
import type { RecordDefinition } from '../record-definition';
import { recordSchema } from '../record-schema';
import { point } from '../values';

export const REATTACHMENT_ID = 'reattachment';

/** An element whose box differs by more than this, in metres, has been changed by the model's author. */
const BOX_TOLERANCE = 0.002;

/** What an element was when its review was saved to a file. */
export const elementSnapshot = z.object({
  name: z.string(),
  className: z.string(),
  box: z.optional(z.object({ min: point, max: point })),
});

export type ElementSnapshot = z.infer<typeof elementSnapshot>;

const schema = recordSchema('reattachment', { elements: z.record(z.string(), elementSnapshot) });

/** Lists the elements that are gone or changed, after a review was opened over another version of its model. */
export const reattachmentRecord: RecordDefinition = {
  schema,
  access: 'editors',
  fixedId: REATTACHMENT_ID,
  merge: { maps: ['elements'] },
};

declare module '../records' {
  interface RecordTypes {
    reattachment: z.infer<typeof schema>;
  }
}

/** An element that had no box when it was saved counts as unchanged. */
export function hasBoxChanged(before: Box | undefined, now: Box): boolean {
  if (!before) return false;
  const isSame =
    distance(before.min, now.min) <= BOX_TOLERANCE && distance(before.max, now.max) <= BOX_TOLERANCE;
  return !isSame;
}
