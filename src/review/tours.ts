import { InputError } from '../ifc/input-error';
import { put, type CommandContext } from './command-context';
import type { Command } from './commands';
import type { SavedView } from './issues';
import type { Changes, RecordOf, Records } from './records';

export type Tour = RecordOf<'tour'>;

/** Without those whose view has been removed. */
export const stopsOf = (records: Records, { stops }: Tour): { view: SavedView; caption: string }[] =>
  stops.flatMap(({ view: id, caption }) => {
    const view = records.get(id);
    return view?.type === 'view' ? { view, caption } : [];
  });

/** Adds a tour, or with an `id` changes one. */
export function tourChanges(
  { id, name, stops }: Extract<Command, { type: 'tour' }>,
  { records, stamp }: CommandContext,
): Changes {
  const earlier =
    id === undefined ? ({ ...stamp, type: 'tour', name: 'Tour', stops: [] } as const) : records.get(id);
  if (earlier?.type !== 'tour') throw new InputError(`no tour has the id ${JSON.stringify(id)}`);
  const missing = stops?.find(({ view }) => records.get(view)?.type !== 'view');
  if (missing) throw new InputError(`no view has the id ${JSON.stringify(missing.view)}`);
  return put({ ...earlier, name: name ?? earlier.name, stops: stops ?? earlier.stops });
}
