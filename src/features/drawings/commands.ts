import { TICKS } from '../../formats/plot/styles';
import { orthonormalAxes } from '../../geometry/math/transform';
import { cross, length, roundToNanometre } from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import { kindsIn } from '../../registry/kinds';
import { recordWithId } from '../../review/command-context';
import { EXPECTS_SIZE, expectsOneOf } from '../../review/command-errors';
import type { CommandsOf } from '../../review/commands';
import { BUILT_IN_BLOCK_NAMES } from './annotations/blocks';
import * as ANNOTATION_KINDS from './annotations/kinds';
import {
  annotationFields,
  blockFields,
  drawingFields,
  STANDARD_STYLE,
  styleFields,
  viewportFields,
} from './records';
import { upsertCommand } from './upsert-command';

const EXPECTS_SCALE = 'a number from 1 to 20000, such as 100 for 1:100';
const EXPECTS_OFFSET = 'from 0 to 50 millimetres';

const drawingCommand = upsertCommand('drawing', drawingFields, {
  expected: { scale: EXPECTS_SCALE, depth: EXPECTS_SIZE },
  check(drawing) {
    const { origin, normal, right } = drawing;
    const up = cross(normal, right);
    if (length(up) < 1e-9) throw new InputError('"normal" and "right" must be two different directions');
    const axes = orthonormalAxes({ origin, x: right, y: up, z: normal });
    return { ...drawing, origin: roundToNanometre(origin), normal: axes.z, right: axes.x };
  },
});

const viewportCommand = upsertCommand('viewport', viewportFields, {
  expected: { scale: EXPECTS_SCALE },
  check(viewport, records) {
    recordWithId(records, 'drawing', viewport.drawing);
    if (viewport.sheet) recordWithId(records, 'sheet', viewport.sheet);
    return viewport;
  },
});

const annotationCommand = upsertCommand('annotation', annotationFields, {
  expected: {
    kind: expectsOneOf(kindsIn(ANNOTATION_KINDS).map(([name]) => name)),
    factor: 'a number from 0.001 to 1000',
  },
  check(annotation, records) {
    const { kind, drawing, style, block } = annotation;
    recordWithId(records, 'drawing', drawing);
    if (style && style !== STANDARD_STYLE.id) recordWithId(records, 'style', style);
    if (block && !BUILT_IN_BLOCK_NAMES.includes(block)) recordWithId(records, 'block', block);
    const { requiredField } = ANNOTATION_KINDS[kind];
    if (requiredField && !annotation[requiredField])
      throw new InputError(`a ${kind} needs "${requiredField}"`);
    return annotation;
  },
});

const styleCommand = upsertCommand('style', styleFields, {
  expected: {
    tick: expectsOneOf(TICKS),
    textSize: 'from 0.5 to 50 millimetres',
    textOffset: EXPECTS_OFFSET,
    gap: EXPECTS_OFFSET,
    overshoot: EXPECTS_OFFSET,
  },
  defaults: STANDARD_STYLE,
});

const blockCommand = upsertCommand('block', blockFields, { expected: {} });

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
