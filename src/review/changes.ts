import { InputError } from '../ifc/input-error';
import { isolatedIn } from './arrangement';
import {
  elementsNamed,
  LOCKS_ID,
  NOTHING,
  put,
  remove,
  VISIBILITY_ID,
  type CommandContext,
} from './command-context';
import { isEditCommand, type Command } from './commands';
import { draftingChanges, withoutDrafting } from './drafting-changes';
import { editChanges } from './edit-changes';
import { keyOf } from './element-keys';
import { belongingsOf, issueChanges } from './issue-changes';
import { markupChanges } from './markup-changes';
import { recordsOfType, type Changes } from './records';
import { sectionChanges } from './sections';
import { tourChanges } from './tours';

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
    case 'measure':
    case 'note':
    case 'edit-note':
    case 'sketch':
    case 'move-point':
      return markupChanges(command, context);
    case 'section':
    case 'section-box':
      return sectionChanges(command, context);
    case 'issue':
    case 'edit-issue':
    case 'comment':
    case 'save-view':
    case 'restore-view':
      return issueChanges(command, context);
    case 'drawing':
    case 'viewport':
    case 'sheet':
    case 'annotation':
    case 'style':
    case 'block':
      return draftingChanges(command, context);
    case 'tour':
      return tourChanges(command, context);
    case 'remove': {
      const record = records.get(command.id);
      if (!record) throw new InputError(`no record has the id ${JSON.stringify(command.id)}`);
      const ids = [record.id, ...(record.type === 'issue' ? belongingsOf(records, record) : [])];
      return new Map([...ids.map((id) => [id, undefined] as const), ...withoutDrafting(record, records)]);
    }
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
