import * as z from 'zod/mini';
import { InputError } from '../ifc/input-error';
import { color, LONGEST_NOTE, point } from './records';

const ids = z.array(z.string()).check(z.minLength(1));
const text = z.string().check(z.trim(), z.minLength(1), z.maxLength(LONGEST_NOTE));
const define = <Type extends string, Shape extends z.core.$ZodShape>(type: Type, shape: Shape) =>
  z.strictObject({ type: z.literal(type), ...shape });

const COMMANDS = [
  define('move', { ids, by: point }),
  define('measure', { from: point, to: point }),
  define('note', { at: point, text }),
  define('edit-note', { id: z.string(), text }),
  define('section', { id: z.optional(z.string().check(z.minLength(1))), origin: point, normal: point }),
  define('remove', { id: z.string() }),
  define('hide', { ids }),
  define('show', { ids }),
  define('isolate', { ids }),
  define('show-all', {}),
  define('tint', { model: z.string(), color: z.nullable(color) }),
];

export type Command = z.infer<(typeof COMMANDS)[number]>;

const byType = new Map<unknown, (typeof COMMANDS)[number]>(
  COMMANDS.map((schema) => [schema.shape.type.def.values[0], schema]),
);

const POINT = 'three finite numbers, [x, y, z] in metres';
const EXPECTED: Record<string, string> = {
  ids: 'a list of at least one GlobalId',
  model: 'the file name of an open model',
  color: 'a colour such as "#e8833a", or null',
  id: 'the id of a record',
  text: `text of 1 to ${LONGEST_NOTE} characters`,
};

/** Checks that plain JSON has the form of a command. */
export function parseCommand(json: unknown): Command {
  if (typeof json !== 'object' || json === null || !('type' in json)) {
    throw new InputError('a command is an object with a "type"');
  }
  const schema = byType.get(json.type);
  if (!schema) {
    const known = [...byType.keys()].join(', ');
    throw new InputError(`there is no command ${JSON.stringify(json.type)}. The commands are ${known}`);
  }
  const result = schema.safeParse(json);
  if (result.success) return result.data;
  const issue = result.error.issues[0]!;
  const field = String(issue.path[0]);
  const cause =
    issue.code === 'unrecognized_keys'
      ? `it has no field ${JSON.stringify(issue.keys[0])}`
      : `"${field}" must be ${EXPECTED[field] ?? POINT}`;
  throw new InputError(`${String(json.type)}: ${cause}`);
}
