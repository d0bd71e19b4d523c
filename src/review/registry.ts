import * as z from 'zod/mini';
import { InputError } from '../ifc/input-error';
import type { IfcEdits } from '../ifc/write/edits';
import type { LoadedModel } from '../model/model';
import type { Units } from '../model/text/units';
import type { CommandContext } from './command-context';
import { describeInvalidField } from './command-errors';
import type { CommandDefinition, ReviewCommand } from './commands';
import { EDIT_COMMANDS } from './edits/commands';
import { LOCK_COMMANDS, locksRecord } from './edits/locks';
import { reattachmentRecord } from './edits/reattachment';
import { EDIT_RECORDS } from './edits/records';
import type { Revision } from './edits/revision';
import type { RecordAccess, RecordDefinition, RecordDefinitions, RecordReference } from './record-definition';
import { type TypedSchema, typeOfSchema } from './record-schema';
import type { Changes, Edit, Records, ReviewRecord } from './records';
import { removeCommand } from './remove-command';
import { CLIPPING_COMMANDS } from './scene/clipping-commands';
import { CLIPPING_RECORDS } from './scene/clipping-records';
import { highlightRecord } from './scene/highlight-record';
import { VISIBILITY_COMMANDS, VISIBILITY_RECORDS } from './scene/visibility';
import type { BlobContent, BlobReference, BlobReplacer } from './storage/blob-content';

/** One model's review, as it is about to be written into that model's file. */
export interface IfcExportContext {
  readonly model: LoadedModel;
  readonly records: Records;
  readonly revision: Revision;
  readonly units: Units;
  readonly registry: ReviewRegistry;
}

/** What a feature adds to a review. None of it is interface code, so the server and the CLI load it too. */
export interface ReviewContribution {
  readonly records?: readonly RecordDefinition[];
  readonly commands?: readonly CommandDefinition[];
  /** Reads the records that an earlier export left in a model's file. */
  readonly imports?: { ifc(model: LoadedModel, registry: ReviewRegistry): readonly ReviewRecord[] };
  readonly exports?: {
    ifc(context: IfcExportContext): Partial<Pick<IfcEdits, 'proposals' | 'annotations' | 'deletions'>>;
  };
}

/** Element edits, visibility and clipping are part of every review. */
const BUILT_IN: ReviewContribution = {
  records: [
    ...EDIT_RECORDS,
    ...VISIBILITY_RECORDS,
    ...CLIPPING_RECORDS,
    highlightRecord,
    locksRecord,
    reattachmentRecord,
  ],
  commands: [...EDIT_COMMANDS, ...LOCK_COMMANDS, ...VISIBILITY_COMMANDS, ...CLIPPING_COMMANDS, removeCommand],
};

const byType = <Definition extends { schema: TypedSchema<unknown> }>(definitions: readonly Definition[]) =>
  new Map(definitions.map((definition) => [typeOfSchema(definition.schema), definition]));

/** Every type of record and command that a review can hold. */
export class ReviewRegistry {
  readonly definitions: RecordDefinitions;
  /** Accepts any record of today's format. */
  readonly recordSchema: z.ZodMiniType<ReviewRecord>;
  readonly editTypes: readonly Edit['type'][];
  /** The personal records that a presenter shows to everybody. */
  readonly presentedTypes: readonly ReviewRecord['type'][];
  private readonly commands: ReadonlyMap<unknown, CommandDefinition>;
  private readonly migrating: readonly RecordDefinition[];

  constructor(readonly contributions: readonly ReviewContribution[]) {
    const all = [BUILT_IN, ...contributions];
    const records = all.flatMap((each) => each.records ?? []);
    this.definitions = byType(records);
    this.commands = byType(all.flatMap((each) => each.commands ?? []));
    this.migrating = records.filter((definition) => definition.migrate !== undefined);
    // Zod needs a tuple of object schemas to infer a union, and the list is known only at run time.
    const schemas = records.map(({ schema }) => schema) as unknown as [z.ZodMiniObject];
    this.recordSchema = z.discriminatedUnion('type', schemas) as unknown as z.ZodMiniType<ReviewRecord>;
    const edits = records.filter((definition) => definition.replay !== undefined);
    this.editTypes = edits.map(({ schema }) => typeOfSchema(schema) as Edit['type']);
    const presented = records.filter(
      ({ access, isNeverPresented }) => access === 'personal' && !isNeverPresented,
    );
    this.presentedTypes = presented.map(({ schema }) => typeOfSchema(schema) as ReviewRecord['type']);
  }

  /** Reads a stored record of any format so far. Returns undefined if the value is not a record. */
  parseRecord(json: unknown): ReviewRecord | undefined {
    const current = this.migrating.reduce((value, definition) => definition.migrate?.(value), json);
    return this.recordSchema.safeParse(current).data;
  }

  /** Checks that plain JSON has the form of a command. */
  parseCommand(json: unknown): ReviewCommand {
    if (typeof json !== 'object' || json === null || !('type' in json)) {
      throw new InputError('a command is an object with a "type"');
    }
    const definition = this.commandNamed(json.type);
    const result = definition.schema.safeParse(json);
    if (result.success) return result.data;
    const [cause] = result.error.issues.map((issue) => describeInvalidField(definition, issue));
    throw new InputError(`${String(json.type)}: ${cause}`);
  }

  /** Works out what a command would do, without doing it. Throws if it does not fit the review or the models. */
  changesFor(command: ReviewCommand, state: Omit<CommandContext, 'definitions'>): Changes {
    try {
      return this.commandNamed(command.type).changes(command, { ...state, definitions: this.definitions });
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${command.type}: ${error.message}`) : error;
    }
  }

  editedIds(command: ReviewCommand): readonly string[] {
    return this.commandNamed(command.type).editedIds?.(command) ?? [];
  }

  accessOf(record: ReviewRecord | undefined): RecordAccess | undefined {
    return record && this.definitions.get(record.type)?.access;
  }

  /** Whether each person in a walkthrough has this record for themselves. */
  isPersonal(record: ReviewRecord | undefined): boolean {
    return this.accessOf(record) === 'personal';
  }

  needsOf(record: ReviewRecord): readonly RecordReference[] {
    return this.definitions.get(record.type)?.needs?.(record) ?? [];
  }

  /** What it means that there is no record of this type and id, if it means anything. */
  initialOf({ type, id }: ReviewRecord): ReviewRecord | undefined {
    const initial = this.definitions.get(type)?.initial;
    return initial?.id === id ? initial : undefined;
  }

  /** Gives the record with each of its pictures or files replaced, or the record itself if it has none. */
  mapBlobs(record: ReviewRecord, replace: BlobReplacer): ReviewRecord {
    return this.definitions.get(record.type)?.mapBlobs?.(record, replace) ?? record;
  }

  /** The pictures and files that a record names by their hashes. */
  blobsOf(record: ReviewRecord): BlobReference[] {
    return this.contentsOf(record).flatMap(({ sha256, size = 0 }) => (sha256 ? { sha256, size } : []));
  }

  /** Whether the record itself holds the bytes of a picture or file. */
  hasInlineBlobs(record: ReviewRecord): boolean {
    return this.contentsOf(record).some(({ data }) => data !== undefined);
  }

  recordsStoredIn(model: LoadedModel): ReviewRecord[] {
    return this.contributions.flatMap(({ imports }) => imports?.ifc(model, this) ?? []);
  }

  private contentsOf(record: ReviewRecord): BlobContent[] {
    const contents: BlobContent[] = [];
    this.mapBlobs(record, (content) => {
      contents.push(content);
      return content;
    });
    return contents;
  }

  private commandNamed(type: unknown): CommandDefinition {
    const definition = this.commands.get(type);
    if (definition) return definition;
    const known = [...this.commands.keys()].join(', ');
    throw new InputError(`there is no command ${JSON.stringify(type)}. The commands are ${known}`);
  }
}
