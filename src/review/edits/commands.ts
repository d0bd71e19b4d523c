import * as z from 'zod/mini';
import { derivedGlobalId } from '../../ifc/global-id';
import { InputError } from '../../ifc/input-error';
import type { Element } from '../../model/element';
import { type CommandContext, NO_CHANGES, put } from '../command-context';
import { EXPECTS_NAME } from '../command-errors';
import { commandSchema, type CommandsOf } from '../commands';
import { elementIds, globalId, LONGEST_NOTE, nameText, point } from '../values';
import {
  defineEditCommand,
  editFieldsFor,
  existingElements,
  refuseAny,
  refuseLocked,
  refuseTakenIds,
} from './edit-targets';
import { canCopyOrDelete } from './editability';
import { mirrorCommand, moveCommand, rotateCommand, scaleCommand } from './transform-commands';

const ids = elementIds;

function builtElements(given: readonly string[], context: CommandContext): Element[] {
  const elements = existingElements(given, context);
  refuseAny(elements, (element) => !canCopyOrDelete(context.revision, element), 'is not a built element');
  return elements;
}

const duplicateCommand = defineEditCommand({
  schema: commandSchema('duplicate', { ids, by: point, newIds: z.optional(z.array(globalId)) }),
  expected: { newIds: 'a list of well-formed GlobalIds' },
  changes(command, context) {
    const elements = builtElements(command.ids, context);
    const newIds = command.newIds ?? elements.map(({ id }) => derivedGlobalId(`${context.header.id} ${id}`));
    if (newIds.length !== elements.length)
      throw new InputError('"newIds" must have one GlobalId for each of "ids"');
    refuseTakenIds(newIds, context);
    return put({ ...editFieldsFor(elements, context), type: 'duplicate', by: command.by, newIds });
  },
});

const deleteCommand = defineEditCommand({
  schema: commandSchema('delete', { ids }),
  changes(command, context) {
    const elements = builtElements(command.ids, context);
    refuseLocked(elements, context);
    return put({ ...editFieldsFor(elements, context), type: 'delete' });
  },
});

const renameCommand = defineEditCommand({
  schema: commandSchema('rename', { ids, name: nameText }),
  changes(command, context) {
    const elements = existingElements(command.ids, context);
    const isNew = elements.some((element) => context.revision.nameOf(element) !== command.name);
    return isNew
      ? put({ ...editFieldsFor(elements, context), type: 'rename', name: command.name })
      : NO_CHANGES;
  },
});

const setPropertyCommand = defineEditCommand({
  schema: commandSchema('set-property', {
    ids,
    set: nameText,
    name: nameText,
    value: z.union([z.string().check(z.maxLength(LONGEST_NOTE)), z.number(), z.boolean()]),
  }),
  expected: {
    set: EXPECTS_NAME,
    value: `text of up to ${LONGEST_NOTE} characters, a finite number, true or false`,
  },
  changes(command, context) {
    const { set, name, value } = command;
    const elements = existingElements(command.ids, context);
    const holdsQuantities = /^(Qto_|BaseQuantities$)/.test(set);
    if (holdsQuantities && !(typeof value === 'number' && value >= 0))
      throw new InputError(`${set} holds quantities, so "value" must be a number from 0 up`);
    return put({ ...editFieldsFor(elements, context), type: 'property', set, name, value });
  },
});

export const EDIT_COMMANDS = [
  moveCommand,
  rotateCommand,
  scaleCommand,
  mirrorCommand,
  duplicateCommand,
  deleteCommand,
  renameCommand,
  setPropertyCommand,
];

declare module '../commands' {
  interface CommandTypes {
    edits: CommandsOf<typeof EDIT_COMMANDS>;
  }
}
