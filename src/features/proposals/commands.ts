import * as z from 'zod/mini';
import { InputError } from '../../ifc/input-error';
import type { Element } from '../../model/element';
import { type CommandContext, put } from '../../review/command-context';
import { commandSchema, type CommandsOf, defineCommand } from '../../review/commands';
import {
  defineEditCommand,
  editFieldsFor,
  existingElements,
  refuseAny,
  refuseLocked,
  refuseTakenIds,
} from '../../review/edits/edit-targets';
import { color, elementIds, globalId, nameText, opacity } from '../../review/values';
import { proposalIn } from './proposal';
import { EXPECTS_SHAPE_FIELDS, proposedShape, type ProposedShape, solidsOf } from './shapes';

const expected = { id: 'a well-formed GlobalId', shape: 'an object with a "kind"', ...EXPECTS_SHAPE_FIELDS };

function proposalsNamed(ids: readonly string[], context: CommandContext): Element[] {
  const elements = existingElements(ids, context);
  refuseAny(elements, (element) => !proposalIn(context.revision.stateOf(element)), 'is not a proposal');
  return elements;
}

/** Building the solids throws an InputError that says why the shape makes none. */
function refuseUnlessSolid(shape: ProposedShape): void {
  solidsOf(shape);
}

const proposeCommand = defineCommand({
  schema: commandSchema('propose', {
    shape: proposedShape,
    id: z.optional(globalId),
    name: z.optional(nameText),
  }),
  expected,
  changes(command, context) {
    const { revision, header } = context;
    const { shape, id = header.id, name = `Proposed ${shape.kind}` } = command;
    const [model] = revision.models;
    if (!model) throw new InputError('no model is open');
    refuseTakenIds([id], context);
    refuseUnlessSolid(shape);
    return put({ ...header, type: 'proposal', elements: [`${model.key}/${id}`], shape, name });
  },
});

const reshapeCommand = defineCommand({
  schema: commandSchema('reshape', { id: z.string(), shape: proposedShape }),
  expected,
  editedIds: ({ id }) => [id],
  changes({ id, shape }, context) {
    const elements = proposalsNamed([id], context);
    refuseLocked(elements, context);
    const [kind] = elements.map((element) => proposalIn(context.revision.stateOf(element))?.shape.kind);
    if (shape.kind !== kind) throw new InputError(`a ${kind} cannot become a ${shape.kind}`);
    refuseUnlessSolid(shape);
    return put({ ...editFieldsFor(elements, context), type: 'reshape', shape });
  },
});

const paintCommand = defineEditCommand({
  schema: commandSchema('paint', { ids: elementIds, color: z.optional(color), opacity: z.optional(opacity) }),
  expected: { opacity: 'a number from 0.05 to 1' },
  changes({ ids, color, opacity }, context) {
    const edit = editFieldsFor(proposalsNamed(ids, context), context);
    if (color === undefined && opacity === undefined) throw new InputError('it needs "color" or "opacity"');
    return put({ ...edit, type: 'paint', ...(color && { color }), ...(opacity && { opacity }) });
  },
});

export const PROPOSAL_COMMANDS = [proposeCommand, reshapeCommand, paintCommand];

declare module '../../review/commands' {
  interface CommandTypes {
    proposals: CommandsOf<typeof PROPOSAL_COMMANDS>;
  }
}
