import * as z from 'zod/mini';
import type { RecordDefinition } from '../../review/record-definition';
import { recordSchema } from '../../review/record-schema';
import { type Records, recordsOfType } from '../../review/records';
import { keyIn, LONGEST_NAME, nameText } from '../../review/values';
import type { Viewport } from '../drawings';

/** Width and height in millimetres, in landscape. */
export const PAPERS = {
  A4: [297, 210],
  A3: [420, 297],
  A2: [594, 420],
  A1: [841, 594],
  A0: [1189, 841],
  'ANSI A': [279.4, 215.9],
  'ANSI B': [431.8, 279.4],
  'ANSI C': [558.8, 431.8],
  'ANSI D': [863.6, 558.8],
  'ANSI E': [1117.6, 863.6],
  'ARCH A': [304.8, 228.6],
  'ARCH B': [457.2, 304.8],
  'ARCH C': [609.6, 457.2],
  'ARCH D': [914.4, 609.6],
  'ARCH E1': [1066.8, 762],
  'ARCH E': [1219.2, 914.4],
} as const;

export const sheetFields = {
  number: nameText,
  label: z.string().check(z.maxLength(LONGEST_NAME)),
  paper: keyIn(PAPERS),
  isPortrait: z.optional(z.boolean()),
};

const schema = recordSchema('sheet', sheetFields);

export type Sheet = z.infer<typeof schema>;

declare module '../../review/records' {
  interface RecordTypes {
    sheet: Sheet;
  }
}

export const sheetRecord: RecordDefinition<Sheet> = {
  schema,
  access: 'editors',
  canBeNeeded: true,
  // Its viewports stay with their drawings, and can be put on another sheet.
  onRemove: (sheet, records) =>
    new Map(viewportsOn(records, sheet).map((viewport) => [viewport.id, { ...viewport, sheet: '' }])),
};

export const viewportsOn = (records: Records, { id }: Sheet): Viewport[] =>
  recordsOfType(records, 'viewport').filter(({ sheet }) => sheet === id);
