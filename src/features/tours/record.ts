import * as z from 'zod/mini';
import type { RecordDefinition } from '../../review/record-definition';
import { recordSchema } from '../../review/record-schema';
import type { Records } from '../../review/records';
import type { SavedView } from '../views';

/** Without those whose view has been removed. */
export const stopsOf = (records: Records, { stops }: Tour): { view: SavedView; caption: string }[] =>
  stops.flatMap(({ view: id, caption }) => {
    const view = records.get(id);
    return view?.type === 'view' ? { view, caption } : [];
  });

export const LONGEST_CAPTION = 400;

export const tourStops = z.readonly(
  z
    .array(z.object({ view: z.string(), caption: z.string().check(z.maxLength(LONGEST_CAPTION)) }))
    .check(z.maxLength(200)),
);

const schema = recordSchema('tour', { name: z.string(), stops: tourStops });

export type Tour = z.infer<typeof schema>;

declare module '../../review/records' {
  interface RecordTypes {
    tour: Tour;
  }
}

export const tourRecord: RecordDefinition = { schema, access: 'editors' };
