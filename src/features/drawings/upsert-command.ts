import * as z from 'zod/mini';
import { itemAt } from '../../geometry/math/lists';
import { InputError } from '../../ifc/input-error';
import { type CommandContext, put, recordWithId } from '../../review/command-context';
import { commandSchema } from '../../review/commands';
import type { Changes, RecordOf, Records, ReviewRecord } from '../../review/records';

interface UpsertOptions<Stored> {
  readonly expected: Readonly<Record<string, string>>;
  /** The fields that a new record has unless the command gives them. */
  readonly defaults?: Stored;
  /** Returns the record to store, or throws if it does not fit the review. */
  readonly check?: (record: Stored, records: Records) => Stored;
}

/** Defines a command that adds a record, or with an `id` changes the given fields of one. */
export function upsertCommand<Type extends ReviewRecord['type'], Fields extends z.core.$ZodShape>(
  type: Type,
  fields: Fields,
  { expected, defaults, check = (record) => record }: UpsertOptions<RecordOf<Type>>,
) {
  const optionalFields = z.partial(z.object({ ...fields, id: z.string() })).shape;

  function recordToChange(id: string, records: Records): RecordOf<Type> {
    // A built-in record, such as the standard style, is stored only once it is changed.
    const isBuiltIn = defaults?.id === id && !records.has(id);
    return isBuiltIn ? defaults : recordWithId(records, type, id);
  }

  function changes(command: object, { records, header, definitions }: CommandContext): Changes {
    const id = 'id' in command && typeof command.id === 'string' ? command.id : undefined;
    const earlier = id === undefined ? header : recordToChange(id, records);
    const given = Object.fromEntries(Object.entries(command).filter(([, value]) => value !== undefined));
    const result = definitions.get(type)?.schema.safeParse({ ...defaults, ...earlier, ...given });
    if (!result?.success) {
      throw new InputError(`"${String(result?.error.issues[0]?.path[0])}" is missing, or does not fit`);
    }
    return put(check(result.data as RecordOf<Type>, records));
  }

  return { schema: commandSchema(type, optionalFields), expected, changes };
}

/** The id of the one record that such a command has stored. */
export const createdId = (changes: Changes): string => itemAt([...changes.keys()], 0);
