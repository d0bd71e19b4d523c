import * as z from 'zod/mini';
import { InputError } from '../../ifc/input-error';
import { put, recordWithId } from '../../review/command-context';
import { commandSchema, type CommandsOf, defineCommand } from '../../review/commands';
import { nameText } from '../../review/values';
import { LONGEST_CAPTION, MOST_STOPS, type Tour, tourStops } from './record';

const EXPECTS_STOPS = `a list of up to ${MOST_STOPS} stops, each with a "view" and a "caption"`;

/** Adds a tour, or with an `id` changes one. */
export const tourCommand = defineCommand({
  schema: commandSchema('tour', {
    id: z.optional(z.string()),
    name: z.optional(nameText),
    stops: z.optional(tourStops),
  }),
  expected: {
    stops: EXPECTS_STOPS,
    caption: `text of up to ${LONGEST_CAPTION} characters`,
    view: 'the id of a saved view',
  },
  changes({ id, name, stops }, { records, header }) {
    const blank: Tour = { ...header, type: 'tour', name: 'Tour', stops: [] };
    const tour = id === undefined ? blank : recordWithId(records, 'tour', id);
    if (stops && stops.length > Math.max(MOST_STOPS, tour.stops.length))
      throw new InputError(`"stops" must be ${EXPECTS_STOPS}`);
    // This throws if a stop names no view.
    for (const stop of stops ?? []) recordWithId(records, 'view', stop.view);
    return put({ ...tour, name: name ?? tour.name, stops: stops ?? tour.stops });
  },
});

declare module '../../review/commands' {
  interface CommandTypes {
    tours: CommandsOf<[typeof tourCommand]>;
  }
}
