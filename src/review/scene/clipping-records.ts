import * as z from 'zod/mini';
import type { RecordDefinition } from '../record-definition';
import { recordSchema } from '../record-schema';
import { direction, hasTwoAxes, point, size } from '../values';

export const MOST_SECTIONS = 6;
export const SECTION_BOX_ID = 'section-box';

export const sectionBoxFields = {
  centre: point,
  x: point,
  z: point,
  size: z.readonly(z.tuple([size, size, size])),
};

const isOff = z.optional(z.boolean());
const section = recordSchema('section', { origin: point, normal: direction, isOff });
const sectionBox = recordSchema('section-box', { ...sectionBoxFields, isOff }).check(hasTwoAxes);

/** A clipping plane. What lies on the side that its normal points to is cut away. */
export type Section = z.infer<typeof section>;
/** An oriented box. What lies outside it is cut away. */
export type SectionBox = Pick<z.infer<typeof sectionBox>, keyof typeof sectionBoxFields>;

export const CLIPPING_RECORDS: readonly RecordDefinition[] = [
  { schema: section, access: 'personal', merge: { together: [['origin', 'normal']] } },
  {
    schema: sectionBox,
    access: 'personal',
    fixedId: SECTION_BOX_ID,
    merge: {
      together: [
        ['x', 'z'],
        ['centre', 'size'],
      ],
    },
  },
];

declare module '../records' {
  interface RecordTypes {
    section: Section;
    'section-box': z.infer<typeof sectionBox>;
  }
}
