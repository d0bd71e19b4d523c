import * as z from 'zod/mini';
import { length, normalize } from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import { kindsIn } from '../../registry/kinds';
import { put } from '../../review/command-context';
import { expectsOneOf } from '../../review/command-errors';
import { commandSchema, type CommandsOf, defineCommand } from '../../review/commands';
import { point } from '../../review/values';
import { anchorsFor, ON_EXPECTATION, onField } from '../markup';
import * as MEASUREMENT_KINDS from './kinds';
import { checkedMeasurement, measurementFields } from './record';

export const measureCommand = defineCommand({
  schema: commandSchema(
    'measure',
    z.partial(z.object({ ...measurementFields, from: point, to: point, on: onField })).shape,
  ),
  expected: {
    ...ON_EXPECTATION,
    kind: expectsOneOf(kindsIn(MEASUREMENT_KINDS).map(([name]) => name)),
    volume: 'a number of cubic metres',
  },
  changes({ from, to, points, kind = 'distance', normal, volume, onMap, on }, context) {
    if (normal && length(normal) < 1e-9) throw new InputError('"normal" has no direction');
    const measurement = checkedMeasurement({
      ...context.header,
      type: 'measurement',
      kind,
      points: points ?? (from && to ? [from, to] : []),
      ...(normal && { normal: normalize(normal) }),
      ...(volume && { volume }),
      ...(onMap && { onMap }),
    });
    return put({ ...measurement, ...anchorsFor(measurement.points, on, context) });
  },
});

declare module '../../review/commands' {
  interface CommandTypes {
    measurement: CommandsOf<[typeof measureCommand]>;
  }
}
