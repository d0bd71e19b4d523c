import { TICKS } from '../../formats/plot/styles';
import { squared } from '../../geometry/math/transform';
import { cross, length, tidy } from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import { recordWithId } from '../../review/command-context';
import { EXPECTS_SIZE, expectsOneOf } from '../../review/command-errors';
import type { CommandsOf } from '../../review/commands';
import { type Annotation, ANNOTATION_POINTS, DRAFTING_FIELDS, READY_BLOCKS, STANDARD_STYLE } from './records';
import { upsertCommand } from './upsert-command';

const EXPECTS_SCALE = 'a number from 1 to 20000, such as 100 for 1:100';
const EXPECTS_OFFSET = 'from 0 to 50 millimetres';

const drawingCommand = upsertCommand('drawing', DRAFTING_FIELDS.drawing, {
  expected: { scale: EXPECTS_SCALE, depth: EXPECTS_SIZE },
  check(drawing) {
    const { origin, normal, right } = drawing;
    if (length(cross(normal, right)) < 1e-9)
      throw new InputError('"normal" and "right" must be two different directions');
    const axes = squared({ origin, x: right, y: cross(normal, right), z: normal });
    return { ...drawing, origin: tidy(origin), normal: axes.z, right: axes.x };
  },
});

const viewportCommand = upsertCommand('viewport', DRAFTING_FIELDS.viewport, {
  expected: { scale: EXPECTS_SCALE },
  check(viewport, records) {
    recordWithId(records, 'drawing', viewport.drawing);
    if (viewport.sheet) recordWithId(records, 'sheet', viewport.sheet);
    return viewport;
  },
});

const NEEDED_FIELDS: Partial<Record<Annotation['kind'], keyof Annotation>> = {
  text: 'text',
  callout: 'text',
  stamp: 'block',
  slope: 'direction',
};

const annotationCommand = upsertCommand('annotation', DRAFTING_FIELDS.annotation, {
  expected: { kind: expectsOneOf(Object.keys(ANNOTATION_POINTS)), factor: 'a number from 0.001 to 1000' },
  check(annotation, records) {
    const { kind, drawing, style, block } = annotation;
    recordWithId(records, 'drawing', drawing);
    if (style && style !== STANDARD_STYLE.id) recordWithId(records, 'style', style);
    if (block && !READY_BLOCKS.some((ready) => ready === block)) recordWithId(records, 'block', block);
    const needed = NEEDED_FIELDS[kind];
    if (needed && !annotation[needed]) throw new InputError(`a ${kind} needs "${needed}"`);
    return annotation;
  },
});

const styleCommand = upsertCommand('style', DRAFTING_FIELDS.style, {
  expected: {
    tick: expectsOneOf(TICKS),
    textSize: 'from 0.5 to 50 millimetres',
    textOffset: EXPECTS_OFFSET,
    gap: EXPECTS_OFFSET,
    overshoot: EXPECTS_OFFSET,
  },
  defaults: STANDARD_STYLE,
});

const blockCommand = upsertCommand('block', DRAFTING_FIELDS.block, { expected: {} });

export const DRAWING_COMMANDS = [
  drawingCommand,
  viewportCommand,
  annotationCommand,
  styleCommand,
  blockCommand,
];

declare module '../../review/commands' {
  interface CommandTypes {
    drawings: CommandsOf<typeof DRAWING_COMMANDS>;
  }
}
