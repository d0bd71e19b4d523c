import type { Axes } from '../geometry/axes';
import type { Plane } from '../geometry/plane';
import { squared } from '../geometry/transform';
import { addScaled, cross, distance, length, normalize, scale, tidy } from '../geometry/vector';
import { InputError } from '../ifc/input-error';
import { FIXED_IDS, put, SECTION_BOX_ID, type CommandContext } from './command-context';
import type { Command } from './commands';
import type { View } from './issues';
import { MOST_SECTIONS, recordsOfType, type Changes, type Records } from './records';

export type SectionBox = NonNullable<View['box']>;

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

export function sectionChanges(
  command: Extract<Command, { type: 'section' | 'section-box' }>,
  { records, stamp }: CommandContext,
): Changes {
  const state = command.isOff ? { isOff: true } : {};
  if (command.type === 'section-box') {
    const { centre, size, x = [1, 0, 0], z = [0, 0, 1] } = command;
    if (distance(cross(x, z), [0, 0, 0]) < 1e-9)
      throw new InputError('"x" and "z" must be two different directions');
    const axes = axesOfBox({ centre, size, x, z });
    const created = records.get(SECTION_BOX_ID)?.created ?? stamp.created;
    return put({
      ...stamp,
      type: 'section-box',
      id: SECTION_BOX_ID,
      created,
      centre: tidy(centre),
      x: axes.x,
      z: axes.z,
      size,
      ...state,
    });
  }
  const id = command.id ?? DEFAULT_SECTION_ID;
  const earlier = records.get(id);
  if (length(command.normal) < 1e-9) throw new InputError('"normal" has no direction');
  if (FIXED_IDS.includes(id) || (earlier && earlier.type !== 'section'))
    throw new InputError(`the id ${JSON.stringify(id)} belongs to something else`);
  if (!earlier && recordsOfType(records, 'section').length >= MOST_SECTIONS)
    throw new InputError(`a review holds at most ${MOST_SECTIONS} sections`);
  const plane = { origin: tidy(command.origin), normal: normalize(command.normal) };
  return put({
    ...stamp,
    type: 'section',
    id,
    created: earlier?.created ?? stamp.created,
    ...plane,
    ...state,
  });
}
