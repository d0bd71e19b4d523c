import * as z from 'zod/mini';
import type { RecordDefinition } from '../../review/record-definition';
import { recordSchema } from '../../review/record-schema';
import type { Records } from '../../review/records';
import type { SavedView } from '../views';

export const LONGEST_CAPTION = 400;
export const MOST_STOPS = 200;

/** A stop names its view by id. */
const stop = z.object({ view: z.string(), caption: z.string().check(z.maxLength(LONGEST_CAPTION)) });

/** A command keeps to `MOST_STOPS`, but people who add stops at the same time can end up with more. */
export const tourStops = z.readonly(z.array(stop).check(z.maxLength(10 * MOST_STOPS)));

const schema = recordSchema('tour', { name: z.string(), stops: tourStops });

export type Tour = z.infer<typeof schema>;

declare module '../../review/records' {
  interface RecordTypes {
    tour: Tour;
  }
}

export const tourRecord: RecordDefinition = {
  schema,
  access: 'editors',
  merge: { lists: { stops: ({ view }: Tour['stops'][number]) => view } },
};

/** A stop whose view has been looked up. */
export interface ResolvedStop {
  readonly view: SavedView;
  readonly caption: string;
}

/** A stop whose view has been removed is left out. */
export const stopsOf = (records: Records, { stops }: Tour): ResolvedStop[] =>
  stops.flatMap(({ view: id, caption }) => {
    const view = records.get(id);
    return view?.type === 'view' ? { view, caption } : [];
  });
