import { distance, length, normalize, tidy } from '../geometry/vector';
import { InputError } from '../ifc/input-error';
import { isolatedIn } from './arrangement';
import {
  elementsNamed,
  LOCKS_ID,
  NOTHING,
  put,
  REATTACHMENT_ID,
  remove,
  VISIBILITY_ID,
  type CommandContext,
} from './command-context';
import { isEditCommand, type Command } from './commands';
import { editChanges } from './edit-changes';
import { keyOf } from './element-keys';
import { MOST_SECTIONS, recordsOfType, type Changes } from './records';

const DEFAULT_SECTION_ID = 'section';
export const SHORTEST_MEASUREMENT = 1e-4;

/** Works out what a command would do, without doing it. Throws if it does not fit the review or the models. */
export function changesFor(command: Command, context: CommandContext): Changes {
  try {
    return changesOrRefusal(command, context);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${command.type}: ${error.message}`) : error;
  }
}

function changesOrRefusal(command: Command, context: CommandContext): Changes {
  if (isEditCommand(command)) return editChanges(command, context);
  const { records, revision, stamp } = context;
  switch (command.type) {
    case 'measure': {
      const { from, to } = command;
      if (distance(from, to) < SHORTEST_MEASUREMENT)
        throw new InputError('"from" and "to" are the same point');
      return put({ ...stamp, type: 'measurement', from, to });
    }
    case 'note':
      return put({ ...stamp, type: 'note', at: command.at, text: command.text });
    case 'edit-note': {
      const note = records.get(command.id);
      if (note?.type !== 'note') throw new InputError(`no note has the id ${JSON.stringify(command.id)}`);
      return note.text === command.text ? NOTHING : put({ ...note, text: command.text });
    }
    case 'section': {
      const id = command.id ?? DEFAULT_SECTION_ID;
      const earlier = records.get(id);
      if (length(command.normal) < 1e-9) throw new InputError('"normal" has no direction');
      if ([VISIBILITY_ID, LOCKS_ID, REATTACHMENT_ID].includes(id) || (earlier && earlier.type !== 'section'))
        throw new InputError(`the id ${JSON.stringify(id)} belongs to something else`);
      if (!earlier && recordsOfType(records, 'section').length >= MOST_SECTIONS)
        throw new InputError(`a review holds at most ${MOST_SECTIONS} sections`);
      const plane = { origin: tidy(command.origin), normal: normalize(command.normal) };
      return put({ ...stamp, ...earlier, type: 'section', id, ...plane });
    }
    case 'remove':
      if (!records.has(command.id))
        throw new InputError(`no record has the id ${JSON.stringify(command.id)}`);
      return remove(command.id);
    case 'hide':
    case 'show':
    case 'isolate':
      return visibilityChanges(command, context);
    case 'show-all':
      return records.has(VISIBILITY_ID) ? remove(VISIBILITY_ID) : NOTHING;
    case 'lock':
    case 'unlock': {
      const earlier = recordsOfType(records, 'locks')[0]?.elements ?? [];
      const elements = (command.type === 'lock' ? joined : without)(earlier, keysUnder(command.ids, context));
      if (elements.length === earlier.length) return NOTHING;
      return elements.length > 0
        ? put({ ...stamp, type: 'locks', id: LOCKS_ID, elements })
        : remove(LOCKS_ID);
    }
    case 'tint': {
      const model = revision.models.find(
        ({ key, fileName }) => command.model === key || command.model === fileName,
      );
      if (!model) throw new InputError(`no open model is named ${JSON.stringify(command.model)}`);
      const id = `tint/${model.key}`;
      if (command.color === null) return records.has(id) ? remove(id) : NOTHING;
      return put({ ...stamp, type: 'tint', id, model: model.key, color: command.color });
    }
  }
}

const keysUnder = (ids: readonly string[], context: CommandContext) =>
  [...context.revision.withContents(elementsNamed(context, ids))].map(keyOf);

const joined = (keys: readonly string[], more: readonly string[]) => [...new Set([...keys, ...more])];

function without(keys: readonly string[], others: readonly string[]): string[] {
  const leaving = new Set(others);
  return keys.filter((key) => !leaving.has(key));
}

function visibilityChanges(
  command: Extract<Command, { type: 'hide' | 'show' | 'isolate' }>,
  context: CommandContext,
): Changes {
  const keys = keysUnder(command.ids, context);
  const [earlier] = recordsOfType(context.records, 'visibility');
  const hidden = earlier?.hidden ?? [];
  const basket =
    earlier?.isolated && joined(earlier.isolated, isolatedIn(context.revision, earlier).map(keyOf));
  const store = (hiddenNow: string[], isolated: string[] | null | undefined) =>
    put({
      ...context.stamp,
      type: 'visibility',
      id: VISIBILITY_ID,
      hidden: hiddenNow,
      isolated: isolated?.length ? isolated : null,
    });
  if (command.type === 'hide') return store(joined(hidden, keys), basket);
  if (command.type === 'show') return store(without(hidden, keys), basket && joined(basket, keys));
  if (command.mode === 'add') return store(without(hidden, keys), joined(basket ?? [], keys));
  if (command.mode === 'remove') return basket ? store(hidden, without(basket, keys)) : NOTHING;
  return store([], keys);
}
