import * as z from 'zod/mini';
import { TICKS } from '../../formats/plot/styles';
import { InputError } from '../../ifc/input-error';
import { LENGTH_UNITS } from '../../model/text/units';
import { NO_CHANGES } from '../../review/command-context';
import type { RecordDefinition, RecordReference } from '../../review/record-definition';
import { recordSchema } from '../../review/record-schema';
import { type Changes, type Records, recordsOfType, type ReviewRecord } from '../../review/records';
import { color, flatPoint, keyIn, nameText, point, size, trimmedText } from '../../review/values';
import { hasPointCount } from '../markup';
import { ENCLOSURES } from './annotations/annotation-kind';
import * as ANNOTATION_KINDS from './annotations/kinds';
import { layerOverride } from './layers';

// Points are in project coordinates, so they stay on the building when a drawing's view volume changes.

/** The usual scales. 100 is 1:100. */
export const SCALES = [5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 5000];

const between = (least: number, most: number) => z.number().check(z.gte(least), z.lte(most));

const scale = between(1, 20_000);

/** A drawing is a `ViewVolume` with a name, a scale and its own looks for layers. */
export const drawingFields = {
  name: nameText,
  origin: point,
  normal: point,
  right: point,
  width: size,
  height: size,
  depth: size,
  scale,
  layers: z.optional(z.record(z.string(), layerOverride)),
};

export const viewportFields = {
  drawing: z.string(),
  name: nameText,
  centre: point,
  width: size,
  height: size,
  scale,
  sheet: z.optional(z.string()),
  /** Where its middle lies on its sheet, in millimetres. */
  at: z.optional(flatPoint),
};

export const annotationFields = {
  drawing: z.string(),
  kind: keyIn(ANNOTATION_KINDS),
  points: z.readonly(z.array(point)),
  style: z.optional(z.string()),
  text: z.optional(trimmedText(2000)),
  direction: z.optional(point),
  enclosure: z.optional(z.enum(ENCLOSURES)),
  block: z.optional(z.string()),
  degrees: z.optional(z.number()),
  factor: z.optional(between(0.001, 1000)),
};

/** A style's sizes are in millimetres on paper. */
export const styleFields = {
  name: nameText,
  color,
  textSize: between(0.5, 50),
  textOffset: between(0, 50),
  units: z.enum(LENGTH_UNITS),
  gap: between(0, 50),
  overshoot: between(0, 50),
  tick: z.enum(TICKS),
};

const blockPath = z.readonly(z.array(flatPoint).check(z.minLength(2)));

/** A block's paths are in metres. */
export const blockFields = {
  name: nameText,
  paths: z.readonly(z.array(blockPath).check(z.minLength(1), z.maxLength(20_000))),
};

const drawingSchema = recordSchema('drawing', drawingFields);
const viewportSchema = recordSchema('viewport', viewportFields);
const annotationSchema = recordSchema('annotation', annotationFields).check(
  z.refine(({ kind, points }) => hasPointCount(points, ANNOTATION_KINDS[kind].pointCount), {
    path: ['points'],
  }),
);
const styleSchema = recordSchema('style', styleFields);
const blockSchema = recordSchema('block', blockFields);

export type Drawing = z.infer<typeof drawingSchema>;
export type Viewport = z.infer<typeof viewportSchema>;
export type Annotation = z.infer<typeof annotationSchema>;
export type AnnotationStyle = z.infer<typeof styleSchema>;

declare module '../../review/records' {
  interface RecordTypes {
    drawing: Drawing;
    viewport: Viewport;
    annotation: Annotation;
    style: AnnotationStyle;
    block: z.infer<typeof blockSchema>;
  }
}

function removeContents({ id }: ReviewRecord, records: Records): Changes {
  const contents = recordsOfType(records, 'viewport', 'annotation').filter(({ drawing }) => drawing === id);
  return new Map(contents.map((part) => [part.id, undefined]));
}

function refuseIfUsed({ id, type }: ReviewRecord, records: Records): Changes {
  const isUsed = recordsOfType(records, 'annotation').some(
    ({ style, block }) => style === id || block === id,
  );
  if (isUsed) throw new InputError(`that ${type} is in use`);
  return NO_CHANGES;
}

/** Every review has this style. It is stored as a record only once it is changed. */
export const STANDARD_STYLE: AnnotationStyle = {
  type: 'style',
  id: 'standard-style',
  created: 0,
  name: 'Standard',
  color: '#000000',
  textSize: 2.5,
  textOffset: 1,
  units: 'millimetres',
  gap: 1.5,
  overshoot: 1.5,
  tick: 'diagonal',
};

function needsOfViewport({ drawing, sheet }: Viewport): RecordReference[] {
  return [{ type: 'drawing', id: drawing }, ...(sheet ? [{ type: 'sheet', id: sheet }] : [])];
}

function needsOfAnnotation({ drawing, style, block }: Annotation): RecordReference[] {
  const hasOwnStyle = style !== undefined && style !== STANDARD_STYLE.id;
  return [
    { type: 'drawing', id: drawing },
    ...(hasOwnStyle ? [{ type: 'style', id: style }] : []),
    ...(block ? [{ type: 'block', id: block }] : []),
  ];
}

export const DRAWING_RECORDS = {
  drawing: {
    schema: drawingSchema,
    access: 'editors',
    merge: { together: [['normal', 'right']], maps: ['layers'] },
    canBeNeeded: true,
    onRemove: removeContents,
  },
  viewport: {
    schema: viewportSchema,
    access: 'editors',
    merge: { together: [['sheet', 'at']] },
    needs: needsOfViewport,
  },
  annotation: {
    schema: annotationSchema,
    access: 'editors',
    merge: { together: [['kind', 'points']] },
    needs: needsOfAnnotation,
  },
  style: {
    schema: styleSchema,
    access: 'editors',
    initial: STANDARD_STYLE,
    canBeNeeded: true,
    onRemove: refuseIfUsed,
  },
  block: { schema: blockSchema, access: 'editors', canBeNeeded: true, onRemove: refuseIfUsed },
} satisfies Record<string, RecordDefinition>;

export function stylesIn(records: Records): readonly AnnotationStyle[] {
  const stored = recordsOfType(records, 'style');
  return records.has(STANDARD_STYLE.id) ? stored : [STANDARD_STYLE, ...stored];
}

export function styleOf(
  records: Records,
  { style = STANDARD_STYLE.id }: Pick<Annotation, 'style'>,
): AnnotationStyle {
  const record = records.get(style);
  return record?.type === 'style' ? record : STANDARD_STYLE;
}

export const annotationsOf = (records: Records, { id }: Drawing): Annotation[] =>
  recordsOfType(records, 'annotation').filter(({ drawing }) => drawing === id);

export const viewportsOf = (records: Records, { id }: Drawing): Viewport[] =>
  recordsOfType(records, 'viewport').filter(({ drawing }) => drawing === id);

export function drawingWithId(records: Records, id: string | undefined): Drawing | undefined {
  const record = id === undefined ? undefined : records.get(id);
  return record?.type === 'drawing' ? record : undefined;
}

export const drawingOf = (records: Records, viewport: Viewport): Drawing | undefined =>
  drawingWithId(records, viewport.drawing);

/** The drawings that the viewports show, each once. */
export const drawingsIn = (records: Records, viewports: readonly Viewport[]): Drawing[] => [
  ...new Set(viewports.flatMap((viewport) => drawingOf(records, viewport) ?? [])),
];
