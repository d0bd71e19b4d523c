import * as z from 'zod/mini';
import { cross, length, normalize, roundToNanometre, UP, X_AXIS } from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import { put } from '../command-context';
import { commandSchema, type CommandsOf, defineCommand } from '../commands';
import { type Records, recordsOfType } from '../records';
import { point } from '../values';
import { axesOfBox } from './clipping-planes';
import { MOST_SECTIONS, SECTION_BOX_ID, sectionBoxFields } from './clipping-records';

const DEFAULT_SECTION_ID = 'section';

/** Gives the first of `section`, `section-2`, `section-3` and so on that no record has. */
export function freeSectionId(records: Records): string {
  let id = DEFAULT_SECTION_ID;
  for (let number = 2; records.has(id); number++) id = `${DEFAULT_SECTION_ID}-${number}`;
  return id;
}

const sectionCommand = defineCommand({
  schema: commandSchema('section', {
    id: z.optional(z.string().check(z.minLength(1))),
    origin: point,
    normal: point,
    isOff: z.optional(z.boolean()),
  }),
  changes(command, { records, header, definitions }) {
    const id = command.id ?? DEFAULT_SECTION_ID;
    const earlier = records.get(id);
    if (length(command.normal) < 1e-9) throw new InputError('"normal" has no direction');
    const isReserved = [...definitions.values()].some(({ fixedId }) => fixedId === id);
    if (isReserved || (earlier && earlier.type !== 'section'))
      throw new InputError(`the id ${JSON.stringify(id)} belongs to something else`);
    if (!earlier && recordsOfType(records, 'section').length >= MOST_SECTIONS)
      throw new InputError(`a review holds at most ${MOST_SECTIONS} sections`);
    return put({
      ...header,
      type: 'section',
      id,
      created: earlier?.created ?? header.created,
      origin: roundToNanometre(command.origin),
      normal: normalize(command.normal),
      ...(command.isOff && { isOff: true }),
    });
  },
});

const sectionBoxCommand = defineCommand({
  schema: commandSchema('section-box', {
    ...sectionBoxFields,
    x: z.optional(point),
    z: z.optional(point),
    isOff: z.optional(z.boolean()),
  }),
  changes(command, { records, header }) {
    const given = { centre: command.centre, size: command.size, x: command.x ?? X_AXIS, z: command.z ?? UP };
    if (length(cross(given.x, given.z)) < 1e-9)
      throw new InputError('"x" and "z" must be two different directions');
    const axes = axesOfBox(given);
    return put({
      ...header,
      type: 'section-box',
      id: SECTION_BOX_ID,
      created: records.get(SECTION_BOX_ID)?.created ?? header.created,
      centre: roundToNanometre(given.centre),
      x: axes.x,
      z: axes.z,
      size: given.size,
      ...(command.isOff && { isOff: true }),
    });
  },
});

export const CLIPPING_COMMANDS = [sectionCommand, sectionBoxCommand];

declare module '../commands' {
  interface CommandTypes {
    clipping: CommandsOf<typeof CLIPPING_COMMANDS>;
  }
}
