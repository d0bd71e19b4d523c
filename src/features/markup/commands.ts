import * as z from 'zod/mini';
import { InputError } from '../../ifc/input-error';
import { kindsIn } from '../../registry/kinds';
import { NO_CHANGES, put, recordWithId } from '../../review/command-context';
import { expectsOneOf } from '../../review/command-errors';
import { commandSchema, type CommandsOf, defineCommand } from '../../review/commands';
import { anchorOn, anchorsOf, placedRecord, withAnchors } from '../../review/edits/anchors';
import { solidsAt } from '../../review/edits/solids-at';
import { keyOf } from '../../review/element-keys';
import { color, noteText, point } from '../../review/values';
import { anchorsFor, ON_EXPECTATION, onField } from './anchoring';
import * as SKETCH_KINDS from './kinds';
import { markupOf } from './markup';
import { checkedSketch, INK_COLORS, sketchFields } from './sketch';

const noteCommand = defineCommand({
  schema: commandSchema('note', { at: point, text: noteText, on: onField }),
  expected: ON_EXPECTATION,
  changes: ({ on, ...note }, context) =>
    put({ ...context.header, ...note, ...anchorsFor([note.at], on, context) }),
});

const editNoteCommand = defineCommand({
  schema: commandSchema('edit-note', { id: z.string(), text: noteText }),
  changes({ id, text }, { records }) {
    const note = recordWithId(records, 'note', id);
    return note.text === text ? NO_CHANGES : put({ ...note, text });
  },
});

const sketchCommand = defineCommand({
  schema: commandSchema('sketch', { ...sketchFields, color: z.optional(color) }),
  expected: { kind: expectsOneOf(kindsIn(SKETCH_KINDS).map(([name]) => name)) },
  changes: (command, { header }) =>
    put(checkedSketch({ ...header, ...command, color: command.color ?? INK_COLORS.Red })),
});

const movePointCommand = defineCommand({
  schema: commandSchema('move-point', { id: z.string(), index: z.int().check(z.gte(0)), to: point }),
  expected: { index: 'the number of a point, from 0' },
  changes({ id, index, to }, { records, revision, definitions }) {
    const record = records.get(id);
    const markup = markupOf(record && placedRecord(record, revision, definitions), definitions);
    if (!markup) throw new InputError(`no markup has the id ${JSON.stringify(id)}`);
    if (!markup.movePoint) throw new InputError('that was read from the model, and has no point to move');
    if (index >= markup.points.length) throw new InputError(`it has no point ${index}`);
    const moved = markup.movePoint(index, to);
    if (!definitions.get(moved.type)?.follow) return put(moved);
    const anchors = markup.points.map((_, i) => anchorsOf(moved)[i] ?? null);
    // Where several elements meet, the point stays with the one that it was on.
    const solids = solidsAt(revision, to);
    const element = solids.find((solid) => keyOf(solid) === anchors[index]?.element) ?? solids[0];
    anchors[index] = element ? anchorOn(revision, element) : null;
    return put(withAnchors(moved, anchors));
  },
});

export const MARKUP_COMMANDS = [noteCommand, editNoteCommand, sketchCommand, movePointCommand];

declare module '../../review/commands' {
  interface CommandTypes {
    markup: CommandsOf<typeof MARKUP_COMMANDS>;
  }
}
