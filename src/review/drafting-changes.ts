import { squared } from '../geometry/transform';
import { cross, length, tidy } from '../geometry/vector';
import { InputError } from '../ifc/input-error';
import { put, type CommandContext } from './command-context';
import type { Command } from './commands';
import {
  DRAFTING_RECORDS,
  READY_BLOCKS,
  STANDARD_STYLE,
  type Annotation,
  type DraftingRecord,
  type Style,
} from './drafting';
import { recordsOfType, type Changes, type Records, type ReviewRecord } from './records';

/** Each of these commands adds a record, or with an `id` changes the given fields of one. */
export function draftingChanges(
  command: Extract<Command, { type: DraftingRecord['type'] }>,
  { records, stamp }: CommandContext,
): Changes {
  const { type, id } = command;
  const earlier =
    id === undefined
      ? undefined
      : (records.get(id) ?? (id === STANDARD_STYLE.id ? STANDARD_STYLE : undefined));
  if (id !== undefined && earlier?.type !== type)
    throw new InputError(`no ${type} has the id ${JSON.stringify(id)}`);
  const given = Object.entries(command).filter(([, value]) => value !== undefined);
  const schema = DRAFTING_RECORDS.find((each) => each.shape.type.def.values[0] === type)!;
  const result = schema.safeParse({
    ...(type === 'style' && STANDARD_STYLE),
    ...(earlier ?? stamp),
    ...Object.fromEntries(given),
  });
  if (!result.success)
    throw new InputError(`"${String(result.error.issues[0]!.path[0])}" is missing, or does not fit`);
  return put(checked(result.data, records));
}

function checked(record: DraftingRecord, records: Records): DraftingRecord {
  const demand = (type: ReviewRecord['type'], id: string | undefined, builtIn: readonly string[] = []) => {
    if (id && !builtIn.includes(id) && records.get(id)?.type !== type)
      throw new InputError(`no ${type} has the id ${JSON.stringify(id)}`);
  };
  if ('drawing' in record) demand('drawing', record.drawing || ' ');
  if (record.type === 'viewport') demand('sheet', record.sheet);
  if (record.type === 'annotation') {
    demand('style', record.style, [STANDARD_STYLE.id]);
    demand('block', record.block, READY_BLOCKS);
    const needed = (
      { text: 'text', callout: 'text', stamp: 'block', slope: 'direction' } as Partial<
        Record<string, keyof Annotation>
      >
    )[record.kind];
    if (needed && !record[needed]) throw new InputError(`a ${record.kind} needs "${needed}"`);
  }
  if (record.type !== 'drawing') return record;
  const { origin, normal, right } = record;
  if (length(cross(normal, right)) < 1e-9)
    throw new InputError('"normal" and "right" must be two different directions');
  const axes = squared({ origin, x: right, y: cross(normal, right), z: normal });
  return { ...record, origin: tidy(origin), normal: axes.z, right: axes.x };
}

/** What else changes when one is removed. A style or block that is in use stays. */
export function withoutDrafting(record: ReviewRecord, records: Records): Changes {
  const parts = recordsOfType(records, 'viewport', 'annotation');
  const users = parts.filter(
    (part) => part.type === 'annotation' && (part.style === record.id || part.block === record.id),
  );
  if (users.length > 0) throw new InputError(`that ${record.type} is in use`);
  return new Map(
    parts.flatMap((part): [string, ReviewRecord | undefined][] =>
      part.drawing === record.id
        ? [[part.id, undefined]]
        : part.type === 'viewport' && part.sheet === record.id
          ? [[part.id, { ...part, sheet: '' }]]
          : [],
    ),
  );
}

export const stylesIn = (records: Records): Style[] => [
  ...(records.has(STANDARD_STYLE.id) ? [] : [STANDARD_STYLE]),
  ...recordsOfType(records, 'style'),
];

export function styleOf(records: Records, { style = STANDARD_STYLE.id }: Pick<Annotation, 'style'>): Style {
  const record = records.get(style);
  return record?.type === 'style' ? record : STANDARD_STYLE;
}

export const partsOfDrawing = <Type extends 'viewport' | 'annotation'>(
  records: Records,
  type: Type,
  id: string,
) => recordsOfType(records, type).filter((part) => (part as { drawing: string }).drawing === id);
