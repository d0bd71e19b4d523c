import * as z from 'zod/mini';
import { type CommandContext, NO_CHANGES, put, remove } from '../command-context';
import { commandSchema, type CommandsOf } from '../commands';
import { keysUnder, withKeys, withoutKeys } from '../key-lists';
import { AS_SET, type RecordDefinition } from '../record-definition';
import { recordSchema } from '../record-schema';
import { type Changes, recordsOfType } from '../records';
import { elementIds, elementKeys } from '../values';

export const LOCKS_ID = 'locks';

const schema = recordSchema('locks', { elements: elementKeys });

export const locksRecord: RecordDefinition = {
  schema,
  access: 'editors',
  fixedId: LOCKS_ID,
  merge: { lists: { elements: AS_SET } },
  initial: { type: 'locks', id: LOCKS_ID, created: 0, elements: [] },
};

const lockCommand = <Type extends string>(type: Type, combine: typeof withKeys) => ({
  schema: commandSchema(type, { ids: elementIds }),
  changes({ ids }: { type: Type; ids: string[] }, context: CommandContext): Changes {
    const earlier = recordsOfType(context.records, 'locks')[0]?.elements ?? [];
    const elements = combine(earlier, keysUnder(ids, context));
    if (elements.length === earlier.length) return NO_CHANGES;
    if (elements.length === 0) return remove(LOCKS_ID);
    return put({ ...context.header, type: 'locks', id: LOCKS_ID, elements });
  },
});

export const LOCK_COMMANDS = [lockCommand('lock', withKeys), lockCommand('unlock', withoutKeys)];

declare module '../records' {
  interface RecordTypes {
    locks: z.infer<typeof schema>;
  }
}

declare module '../commands' {
  interface CommandTypes {
    locks: CommandsOf<typeof LOCK_COMMANDS>;
  }
}
