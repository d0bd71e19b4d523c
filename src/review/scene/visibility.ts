import * as z from 'zod/mini';
import { InputError } from '../../ifc/input-error';
import { type CommandContext, NO_CHANGES, put, remove } from '../command-context';
import { commandSchema, type CommandsOf, defineCommand } from '../commands';
import { keyOf } from '../element-keys';
import { keysUnder, withKeys, withoutKeys } from '../key-lists';
import { AS_SET, type RecordDefinition } from '../record-definition';
import { recordSchema } from '../record-schema';
import { type Changes, recordsOfType } from '../records';
import { color, elementIds, elementKeys } from '../values';
import { isolatedIn } from './scene-state';

export const VISIBILITY_ID = 'visibility';

/** While `isolated` is set, nothing else is shown, except what has been added since. */
const visibility = recordSchema('visibility', { hidden: elementKeys, isolated: z.nullable(elementKeys) });
const tint = recordSchema('tint', { model: z.string(), color });

export const VISIBILITY_RECORDS: readonly RecordDefinition[] = [
  {
    schema: visibility,
    access: 'personal',
    fixedId: VISIBILITY_ID,
    merge: { lists: { hidden: AS_SET } },
    initial: { type: 'visibility', id: VISIBILITY_ID, created: 0, hidden: [], isolated: null },
  },
  { schema: tint, access: 'personal' },
];

interface VisibilityLists {
  readonly hidden: string[];
  /** Undefined while nothing is isolated. */
  readonly isolated: string[] | undefined;
}

function currentLists({ records, revision }: CommandContext): VisibilityLists {
  const [record] = recordsOfType(records, 'visibility');
  if (!record?.isolated) return { hidden: record?.hidden ?? [], isolated: undefined };
  return {
    hidden: record.hidden,
    isolated: withKeys(record.isolated, isolatedIn(revision, record).map(keyOf)),
  };
}

const storeLists = ({ hidden, isolated }: VisibilityLists, { header }: CommandContext): Changes =>
  put({
    ...header,
    type: 'visibility',
    id: VISIBILITY_ID,
    hidden,
    isolated: isolated?.length ? isolated : null,
  });

const hideCommand = defineCommand({
  schema: commandSchema('hide', { ids: elementIds }),
  changes({ ids }, context) {
    const { hidden, isolated } = currentLists(context);
    return storeLists({ hidden: withKeys(hidden, keysUnder(ids, context)), isolated }, context);
  },
});

const showCommand = defineCommand({
  schema: commandSchema('show', { ids: elementIds }),
  changes({ ids }, context) {
    const keys = keysUnder(ids, context);
    const { hidden, isolated } = currentLists(context);
    return storeLists(
      { hidden: withoutKeys(hidden, keys), isolated: isolated && withKeys(isolated, keys) },
      context,
    );
  },
});

const isolateCommand = defineCommand({
  schema: commandSchema('isolate', { ids: elementIds, mode: z.optional(z.enum(['set', 'add', 'remove'])) }),
  expected: { mode: '"set", "add" or "remove"' },
  changes({ ids, mode = 'set' }, context) {
    const keys = keysUnder(ids, context);
    const { hidden, isolated } = currentLists(context);
    switch (mode) {
      case 'set':
        return storeLists({ hidden: [], isolated: keys }, context);
      case 'add':
        return storeLists(
          { hidden: withoutKeys(hidden, keys), isolated: withKeys(isolated ?? [], keys) },
          context,
        );
      case 'remove':
        return isolated ? storeLists({ hidden, isolated: withoutKeys(isolated, keys) }, context) : NO_CHANGES;
    }
  },
});

const showAllCommand = defineCommand({
  schema: commandSchema('show-all', {}),
  changes: (_, { records }) => (records.has(VISIBILITY_ID) ? remove(VISIBILITY_ID) : NO_CHANGES),
});

const tintCommand = defineCommand({
  schema: commandSchema('tint', { model: z.string(), color: z.nullable(color) }),
  expected: { model: 'the file name of an open model' },
  changes(command, { records, revision, header }) {
    const model = revision.models.find(
      ({ key, fileName }) => command.model === key || command.model === fileName,
    );
    if (!model) throw new InputError(`no open model is named ${JSON.stringify(command.model)}`);
    const id = `tint/${model.key}`;
    if (command.color === null) return records.has(id) ? remove(id) : NO_CHANGES;
    return put({ ...header, type: 'tint', id, model: model.key, color: command.color });
  },
});

export const VISIBILITY_COMMANDS = [hideCommand, showCommand, isolateCommand, showAllCommand, tintCommand];

declare module '../records' {
  interface RecordTypes {
    visibility: z.infer<typeof visibility>;
    tint: z.infer<typeof tint>;
  }
}

declare module '../commands' {
  interface CommandTypes {
    visibility: CommandsOf<typeof VISIBILITY_COMMANDS>;
  }
}
