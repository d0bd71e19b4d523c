import * as z from 'zod/mini';
import { InputError } from '../ifc/input-error';
import { ANNOTATION_POINTS, DRAFTING_FIELDS, PAPERS, TICKS } from './drafting';
import { sectionBoxFields, view } from './issues';
import { MEASUREMENT_POINTS, measurementFields, SKETCH_POINTS, sketchFields } from './markups';
import { LONGEST_NAME, LONGEST_NOTE } from './records';
import { proposedShape, SHAPE_CLASSES } from './shapes';
import {
  color,
  coordinate,
  factor,
  factors,
  globalId,
  LARGEST_FACTOR,
  opacity,
  point,
  SMALLEST_FACTOR,
  tourStops,
  LONGEST_CAPTION,
} from './values';

const ids = z.array(z.string()).check(z.minLength(1));
const words = (most: number) => z.string().check(z.trim(), z.minLength(1), z.maxLength(most));
const text = words(LONGEST_NOTE);
const name = words(LONGEST_NAME);
const about = z.union([point, z.literal('origins')]);
const define = <Type extends string, Shape extends z.core.$ZodShape>(type: Type, shape: Shape) =>
  z.strictObject({ type: z.literal(type), ...shape });

const isOff = z.optional(z.boolean());
const label = z.optional(z.string().check(z.trim(), z.maxLength(LONGEST_NAME)));
const issueFields = {
  description: z.optional(z.string().check(z.trim(), z.maxLength(LONGEST_NOTE))),
  topicType: label,
  status: label,
  priority: label,
  assignee: label,
  due: z.optional(z.union([z.literal(''), z.iso.date(), z.iso.datetime({ offset: true })])),
  labels: z.optional(z.array(name)),
};

const EDIT_COMMANDS = [
  define('move', { ids, by: point }),
  define('rotate', { ids, about, axis: point, degrees: coordinate, by: z.optional(point) }),
  define('scale', {
    ids,
    about,
    factors: z.union([factor, factors]),
    axes: z.optional(z.tuple([point, point])),
  }),
  define('mirror', { ids, about, normal: point }),
  define('duplicate', { ids, by: point, newIds: z.optional(z.array(globalId)) }),
  define('delete', { ids }),
  define('rename', { ids, name }),
  define('set-property', {
    ids,
    set: name,
    name,
    value: z.union([z.string().check(z.maxLength(LONGEST_NOTE)), z.number(), z.boolean()]),
  }),
  define('propose', { shape: proposedShape, id: z.optional(globalId), name: z.optional(name) }),
  define('reshape', { id: z.string(), shape: proposedShape }),
  define('paint', { ids, color: z.optional(color), opacity: z.optional(opacity) }),
];

const drafting = <Type extends string, Shape extends z.core.$ZodShape>(type: Type, fields: Shape) =>
  define(type, z.partial(z.object({ ...fields, id: z.string() })).shape);

const COMMANDS = [
  drafting('drawing', DRAFTING_FIELDS.drawing),
  drafting('viewport', DRAFTING_FIELDS.viewport),
  drafting('sheet', DRAFTING_FIELDS.sheet),
  drafting('annotation', DRAFTING_FIELDS.annotation),
  drafting('style', DRAFTING_FIELDS.style),
  drafting('block', DRAFTING_FIELDS.block),
  ...EDIT_COMMANDS,
  define('measure', z.partial(z.object({ ...measurementFields, from: point, to: point })).shape),
  define('sketch', { ...sketchFields, color: z.optional(color) }),
  define('move-point', { id: z.string(), index: z.int().check(z.gte(0)), to: point }),
  define('issue', { ...issueFields, title: name, view: z.optional(view) }),
  define('edit-issue', { ...issueFields, id: z.string(), title: z.optional(name) }),
  define('comment', { issue: z.string(), text }),
  define('save-view', { view, name: z.optional(name), issue: z.optional(z.string()) }),
  define('tour', { id: z.optional(z.string()), name: z.optional(name), stops: z.optional(tourStops) }),
  define('restore-view', { id: z.string() }),
  define('section-box', { ...sectionBoxFields, x: z.optional(point), z: z.optional(point), isOff }),
  define('note', { at: point, text }),
  define('edit-note', { id: z.string(), text }),
  define('section', {
    id: z.optional(z.string().check(z.minLength(1))),
    origin: point,
    normal: point,
    isOff,
  }),
  define('remove', { id: z.string() }),
  define('hide', { ids }),
  define('show', { ids }),
  define('isolate', { ids, mode: z.optional(z.enum(['set', 'add', 'remove'])) }),
  define('show-all', {}),
  define('lock', { ids }),
  define('unlock', { ids }),
  define('tint', { model: z.string(), color: z.nullable(color) }),
];

export type Command = z.infer<(typeof COMMANDS)[number]>;
/** One that changes the building. */
export type EditCommand = z.infer<(typeof EDIT_COMMANDS)[number]>;

const typeOf = (schema: (typeof COMMANDS)[number]) => schema.shape.type.def.values[0];
const byType = new Map<unknown, (typeof COMMANDS)[number]>(
  COMMANDS.map((schema) => [typeOf(schema), schema]),
);

export const isEditCommand = (command: Command): command is EditCommand =>
  EDIT_COMMANDS.some((schema) => typeOf(schema) === command.type);

const POINT = 'three finite numbers, [x, y, z] in metres';
const SIZE = 'a length from 0.001 to 10000 metres';
const LABEL = `text of 1 to ${LONGEST_NAME} characters`;
const EXPECTED: Record<string, string> = {
  ids: 'a list of at least one GlobalId',
  newIds: 'a list of well-formed GlobalIds',
  model: 'the file name of an open model',
  color: 'a colour such as "#e8833a"',
  opacity: 'a number from 0.05 to 1',
  id: 'the id of a record, or a well-formed GlobalId for a proposal',
  text: `text of 1 to ${LONGEST_NOTE} characters`,
  about: `${POINT}, or "origins"`,
  degrees: 'a finite number',
  factors: `one number or three, each from ${SMALLEST_FACTOR} to ${LARGEST_FACTOR}`,
  axes: 'two directions, for x and y',
  mode: '"set", "add" or "remove"',
  name: LABEL,
  set: LABEL,
  value: `text of up to ${LONGEST_NOTE} characters, a finite number, true or false`,
  shape: 'an object with a "kind"',
  kind: `one of ${Object.keys(SHAPE_CLASSES).join(', ')}`,
  size: `three lengths, each from 0.001 to 10000 metres`,
  points: 'a list of points',
  holes: 'a list of up to 50 outlines, each of 3 to 500 points [x, y]',
  path: 'a list of 2 to 500 points, [x, y, z] in metres',
  description: `text of up to ${LONGEST_NOTE} characters`,
  due: 'a date such as "2027-03-31"',
  labels: 'a list of texts',
  stops: 'a list of up to 200 stops, each with a "view" and a "caption"',
  caption: `text of up to ${LONGEST_CAPTION} characters`,
  'tour view': 'the id of a saved view',
  issue: 'the id of an issue',
  index: 'the number of a point, from 0',
  volume: 'a number of cubic metres',
  isOff: 'true or false',
  'measure kind': `one of ${Object.keys(MEASUREMENT_POINTS).join(', ')}`,
  'sketch kind': `one of ${Object.keys(SKETCH_POINTS).join(', ')}`,
  'propose points': 'a list of 3 to 500 points, [x, y] in metres',
  ...Object.fromEntries(
    ['title', 'topicType', 'status', 'priority', 'assignee'].map((field) => [field, LABEL]),
  ),
  'annotation kind': `one of ${Object.keys(ANNOTATION_POINTS).join(', ')}`,
  paper: `one of ${Object.keys(PAPERS).join(', ')}`,
  tick: `one of ${TICKS.join(', ')}`,
  scale: 'a number from 1 to 20000, such as 100 for 1:100',
  depth: SIZE,
  number: LABEL,
  factor: 'a number from 0.001 to 1000',
  textSize: 'from 0.5 to 50 millimetres',
  ...Object.fromEntries(
    ['textOffset', 'gap', 'overshoot'].map((field) => [field, 'from 0 to 50 millimetres']),
  ),
  level: 'a height in metres',
  ...Object.fromEntries(['thickness', 'height', 'width', 'radius', 'bend'].map((field) => [field, SIZE])),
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
  const field = String(issue.path.findLast((step) => typeof step === 'string'));
  const cause =
    issue.code === 'unrecognized_keys'
      ? `it has no field ${JSON.stringify(issue.keys[0])}`
      : `"${field}" must be ${EXPECTED[`${String(json.type)} ${field}`] ?? EXPECTED[field] ?? (issue.path[0] === 'view' ? 'as a view has it' : POINT)}`;
  throw new InputError(`${String(json.type)}: ${cause}`);
}
