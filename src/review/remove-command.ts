import * as z from 'zod/mini';
import { InputError } from '../ifc/input-error';
import { NO_CHANGES, remove } from './command-context';
import { commandSchema, type CommandsOf, defineCommand } from './commands';

export const removeCommand = defineCommand({
  schema: commandSchema('remove', { id: z.string() }),
  changes({ id }, { records, definitions }) {
    const record = records.get(id);
    if (!record) throw new InputError(`no record has the id ${JSON.stringify(id)}`);
    const dependants = definitions.get(record.type)?.onRemove?.(record, records) ?? NO_CHANGES;
    return new Map([...remove(id), ...dependants]);
  },
});

declare module './commands' {
  interface CommandTypes {
    remove: CommandsOf<[typeof removeCommand]>;
  }
}
