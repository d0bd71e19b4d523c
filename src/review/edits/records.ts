import * as z from 'zod/mini';
import type { RecordDefinition } from '../record-definition';
import { recordSchema, type TypedSchema } from '../record-schema';
import type { RecordOf } from '../records';
import { coordinate, direction, elementKeys, factors, hasTwoAxes, point, propertyValue } from '../values';
import type { Replay } from './replay';

/**
 * Pivots and axes are stored as they lie on the first element before any edit, so that they follow it. If an earlier
 * move is reverted, a later rotation still turns the element on the spot. A null pivot means each element's own origin.
 */
const about = z.nullable(point);
const elements = elementKeys;

const move = recordSchema('move', { elements, by: point });
const rotate = recordSchema('rotate', {
  elements,
  about,
  axis: direction,
  degrees: coordinate,
  by: z.optional(point),
});
const scale = recordSchema('scale', { elements, about, x: point, z: point, factors }).check(hasTwoAxes);
const mirror = recordSchema('mirror', { elements, about, normal: direction });
const duplicate = recordSchema('duplicate', { elements, by: point, newIds: z.array(z.string()) });
const deletion = recordSchema('delete', { elements });
const rename = recordSchema('rename', { elements, name: z.string() });
const property = recordSchema('property', {
  elements,
  set: z.string(),
  name: z.string(),
  value: propertyValue,
});

declare module '../records' {
  interface EditTypes {
    move: z.infer<typeof move>;
    rotate: z.infer<typeof rotate>;
    scale: z.infer<typeof scale>;
    mirror: z.infer<typeof mirror>;
    duplicate: z.infer<typeof duplicate>;
    delete: z.infer<typeof deletion>;
    rename: z.infer<typeof rename>;
    property: z.infer<typeof property>;
  }
}

/** Only an editor may change the building. */
export const editRecord = <Stored>(
  schema: TypedSchema<Stored>,
  replay: (edit: Stored, replay: Replay) => void,
): RecordDefinition<Stored> => ({ schema, access: 'editors', replay });

export const EDIT_RECORDS: readonly RecordDefinition[] = [
  editRecord(move, (edit, replay) => replay.move(edit)),
  editRecord(rotate, (edit, replay) => replay.transformAboutPivot(edit)),
  editRecord(scale, (edit, replay) => replay.transformAboutPivot(edit)),
  editRecord(mirror, (edit, replay) => replay.transformAboutPivot(edit)),
  {
    ...editRecord(duplicate, (edit, replay) => replay.duplicate(edit)),
    addedIds: (edit: RecordOf<'duplicate'>) => edit.newIds,
  },
  editRecord(deletion, (edit, replay) => replay.delete(edit)),
  editRecord(rename, (edit, replay) => replay.updateTargets(edit, () => ({ name: edit.name }))),
  editRecord(property, (edit, replay) =>
    replay.updateTargets(edit, ({ properties = [] }) => {
      const others = properties.filter(({ set, name }) => set !== edit.set || name !== edit.name);
      return { properties: [...others, edit] };
    }),
  ),
];
