import * as z from 'zod/mini';
import { anchorsField, movedPoint } from '../../review/edits/anchors';
import type { RecordDefinition } from '../../review/record-definition';
import { recordSchema } from '../../review/record-schema';
import { point } from '../../review/values';
import { leaderIfc } from './ifc-curves';

const schema = recordSchema('note', { at: point, text: z.string(), ...anchorsField });

export type Note = z.infer<typeof schema>;

declare module '../../review/records' {
  interface RecordTypes {
    note: Note;
  }
}

export const noteRecord: RecordDefinition<Note> = {
  schema,
  access: 'commenters',
  merge: { together: [['at', 'anchors']] },
  follow: (note, [motion]) => ({ ...note, at: movedPoint(note.at, motion) }),
  asMarkup: (note) => ({
    record: note,
    points: [note.at],
    segments: [],
    layer: 'NOTES',
    labelStyle: 'note',
    shapes: () => [{ kind: 'leader', points: [note.at], text: note.text }],
    movePoint: (_, to) => ({ ...note, at: to }),
    transformed: (mapPoint) => ({ ...note, at: mapPoint(note.at) }),
    toIfc: () => leaderIfc('Note', note.at),
  }),
};
