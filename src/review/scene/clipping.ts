import * as z from 'zod/mini';
import type { Axes } from '../../geometry/math/axes';
import type { Plane } from '../../geometry/math/plane';
import { squared } from '../../geometry/math/transform';
import { addScaled, cross, length, normalize, scale, tidy, UP, X_AXIS } from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import { put } from '../command-context';
import { commandSchema, type CommandsOf, defineCommand } from '../commands';
import type { RecordDefinition } from '../record-definition';
import { recordSchema } from '../record-schema';
import { type Records, recordsOfType } from '../records';
import { direction, hasTwoAxes, point, size } from '../values';

const DEFAULT_SECTION_ID = 'section';

export const axesOfBox = ({ centre, x, z }: SectionBox): Axes =>
  squared({ origin: centre, x, y: cross(z, x), z });

const knownSides = new WeakMap<SectionBox, Plane[]>();

/** The same box gives the very same planes, so that what was cut with them holds. */
export function sidesOfBox(box: SectionBox): Plane[] {
  const { x, y, z } = axesOfBox(box);
  const sides = (): Plane[] =>
    [x, y, z].flatMap((axis, i) =>
      [1, -1].map((sign) => ({
        origin: addScaled(box.centre, axis, (sign * box.size[i]!) / 2),
        normal: tidy(scale(axis, sign)),
      })),
    );
  if (!knownSides.has(box)) knownSides.set(box, sides());
  return knownSides.get(box)!;
}

/** The planes that cut, of the sections and the box that are switched on. */
export const cuttingPlanes = (records: Records): Plane[] =>
  recordsOfType(records, 'section', 'section-box').flatMap((record): Plane[] =>
    record.isOff ? [] : record.type === 'section' ? [record] : sidesOfBox(record),
  );

export function freeSectionId(records: Records): string {
  let id = DEFAULT_SECTION_ID;
  for (let number = 2; records.has(id); number++) id = `${DEFAULT_SECTION_ID}-${number}`;
  return id;
}

export const MOST_SECTIONS = 6;

/** The sections, and the sides of the box. */
export const MOST_PLANES = MOST_SECTIONS + 6;

export const sectionBoxFields = {
  centre: point,
  x: point,
  z: point,
  size: z.readonly(z.tuple([size, size, size])),
};

export const SECTION_BOX_ID = 'section-box';

const isOff = z.optional(z.boolean());
const section = recordSchema('section', { origin: point, normal: direction, isOff });
const sectionBox = recordSchema('section-box', { ...sectionBoxFields, isOff }).check(hasTwoAxes);

export type Section = z.infer<typeof section>;
export type SectionBox = Pick<z.infer<typeof sectionBox>, keyof typeof sectionBoxFields>;

export const CLIPPING_RECORDS: readonly RecordDefinition[] = [
  { schema: section, access: 'personal' },
  { schema: sectionBox, access: 'personal', fixedId: SECTION_BOX_ID },
];

const sectionCommand = defineCommand({
  schema: commandSchema('section', {
    id: z.optional(z.string().check(z.minLength(1))),
    origin: point,
    normal: point,
    isOff,
  }),
  changes(command, { records, stamp, definitions }) {
    const id = command.id ?? DEFAULT_SECTION_ID;
    const earlier = records.get(id);
    if (length(command.normal) < 1e-9) throw new InputError('"normal" has no direction');
    const isReserved = [...definitions.values()].some(({ fixedId }) => fixedId === id);
    if (isReserved || (earlier && earlier.type !== 'section'))
      throw new InputError(`the id ${JSON.stringify(id)} belongs to something else`);
    if (!earlier && recordsOfType(records, 'section').length >= MOST_SECTIONS)
      throw new InputError(`a review holds at most ${MOST_SECTIONS} sections`);
    return put({
      ...stamp,
      type: 'section',
      id,
      created: earlier?.created ?? stamp.created,
      origin: tidy(command.origin),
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
    isOff,
  }),
  changes(command, { records, stamp }) {
    const given = { centre: command.centre, size: command.size, x: command.x ?? X_AXIS, z: command.z ?? UP };
    if (length(cross(given.x, given.z)) < 1e-9)
      throw new InputError('"x" and "z" must be two different directions');
    const axes = axesOfBox(given);
    return put({
      ...stamp,
      type: 'section-box',
      id: SECTION_BOX_ID,
      created: records.get(SECTION_BOX_ID)?.created ?? stamp.created,
      centre: tidy(given.centre),
      x: axes.x,
      z: axes.z,
      size: given.size,
      ...(command.isOff && { isOff: true }),
    });
  },
});

export const CLIPPING_COMMANDS = [sectionCommand, sectionBoxCommand];

declare module '../records' {
  interface RecordTypes {
    section: Section;
    'section-box': z.infer<typeof sectionBox>;
  }
}

declare module '../commands' {
  interface CommandTypes {
    clipping: CommandsOf<typeof CLIPPING_COMMANDS>;
  }
}

/** Plans are cut this far above the floor. */
export const PLAN_CUT_HEIGHT = 1.2;
