import * as z from 'zod/mini';
import type { CommandContext } from './command-context';
import type { TypedSchema } from './record-schema';
import type { Changes } from './records';

/** Every command. The file that defines some adds them here with `declare module`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- Other files add its members.
export interface CommandTypes {}

export type ReviewCommand = CommandTypes[keyof CommandTypes];

/** One type of command: the JSON that it takes, and what it does to the records. */
export interface CommandDefinition<Input = ReviewCommand> {
  readonly schema: TypedSchema<Input>;
  /**
   * What each field must be, in the words of an error message. A key such as `view.*` covers all fields within `view`.
   * Points and the fields in `COMMON_EXPECTATIONS` need no entry.
   */
  readonly expected?: Readonly<Record<string, string>>;
  /** The elements that the command edits. It is refused while somebody else drags one of them. */
  editedIds?(command: Input): readonly string[];
  /** Works out the changes without applying them. Throws an InputError if the command does not fit the review. */
  changes(command: Input, context: CommandContext): Changes;
}

/** The commands that a list of definitions accepts. */
export type CommandsOf<Definitions extends readonly { schema: z.ZodMiniType }[]> = z.infer<
  Definitions[number]['schema']
>;

export const commandSchema = <Type extends string, Shape extends z.core.$ZodShape>(
  type: Type,
  shape: Shape,
) => z.strictObject({ type: z.literal(type), ...shape });

/** Infers the command's type from its schema. */
export const defineCommand = <Input>(definition: CommandDefinition<Input>): CommandDefinition<Input> =>
  definition;
