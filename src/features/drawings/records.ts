import * as z from 'zod/mini';
import { LINE_TYPES, TICKS } from '../../formats/plot/styles';
import { InputError } from '../../ifc/input-error';
import { LENGTH_UNITS } from '../../model/text/units';
import { NOTHING } from '../../review/command-context';
import type { RecordDefinition } from '../../review/record-definition';
import { recordSchema } from '../../review/record-schema';
import { type Changes, type Records, recordsOfType, type ReviewRecord } from '../../review/records';
import { color, flatPoint, keyIn, nameText, point, size, trimmedText } from '../../review/values';
import { hasPointCount } from '../markup';

export const SCALES = [5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 5000];
export const ENCLOSURES = ['cloud', 'rectangle', 'circle'] as const;
export const READY_BLOCKS = ['column', 'door', 'north arrow', 'scale bar'] as const;

/** How few and how many points each kind has. */
export const ANNOTATION_POINTS = {
  /** The points that are measured between, and last one on the dimension line. */
  dimension: [3, 200],
  /** The vertex is in the middle. */
  angle: [3, 3],
  /** Two opposite corners of the enclosure, and where the text is. */
  callout: [3, 3],
  slope: [1, 1],
  level: [1, 1],
  text: [1, 1],
  stamp: [1, 1],
} as const;
const name = nameText;
const between = (least: number, most: number) => z.number().check(z.gte(least), z.lte(most));
/** 100 is 1:100. */
const scale = between(1, 20_000);

const layerLook = z.partial(
  z.object({ color, lineType: z.enum(LINE_TYPES), weight: between(0, 2.11), isOff: z.boolean() }),
);

/** Points are in project coordinates, so they stay on the building when a drawing's frame changes. Sizes on paper are in millimetres. */
export const DRAFTING_FIELDS = {
  /** It looks along minus `normal`, from a plane whose middle is `origin`. */
  drawing: {
    name,
    origin: point,
    normal: point,
    right: point,
    width: size,
    height: size,
    depth: size,
    scale,
    layers: z.optional(z.record(z.string(), layerLook)),
  },
  /** `at` is where its middle lies on its sheet. */
  viewport: {
    drawing: z.string(),
    name,
    centre: point,
    width: size,
    height: size,
    scale,
    sheet: z.optional(z.string()),
    at: z.optional(flatPoint),
  },
  annotation: {
    drawing: z.string(),
    kind: keyIn(ANNOTATION_POINTS),
    points: z.readonly(z.array(point)),
    style: z.optional(z.string()),
    text: z.optional(trimmedText(2000)),
    /** Of a dimension, the direction that it measures in. Of a slope, the surface's normal. */
    direction: z.optional(point),
    enclosure: z.optional(z.enum(ENCLOSURES)),
    block: z.optional(z.string()),
    degrees: z.optional(z.number()),
    factor: z.optional(between(0.001, 1000)),
  },
  style: {
    name,
    color,
    textSize: between(0.5, 50),
    textOffset: between(0, 50),
    units: z.enum(LENGTH_UNITS),
    gap: between(0, 50),
    overshoot: between(0, 50),
    tick: z.enum(TICKS),
  },
  /** In metres. */
  block: {
    name,
    paths: z.readonly(
      z
        .array(z.readonly(z.array(flatPoint).check(z.minLength(2))))
        .check(z.minLength(1), z.maxLength(20_000)),
    ),
  },
};

const drawingSchema = recordSchema('drawing', DRAFTING_FIELDS.drawing);
const viewportSchema = recordSchema('viewport', DRAFTING_FIELDS.viewport);
const annotationSchema = recordSchema('annotation', DRAFTING_FIELDS.annotation).check(
  z.refine(({ kind, points }) => hasPointCount(points, ANNOTATION_POINTS[kind]), { path: ['points'] }),
);
const styleSchema = recordSchema('style', DRAFTING_FIELDS.style);
const blockSchema = recordSchema('block', DRAFTING_FIELDS.block);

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
  return NOTHING;
}

export const DRAWING_RECORDS = {
  drawing: { schema: drawingSchema, access: 'editors', onRemove: removeContents },
  viewport: { schema: viewportSchema, access: 'editors' },
  annotation: { schema: annotationSchema, access: 'editors' },
  style: { schema: styleSchema, access: 'editors', onRemove: refuseIfUsed },
  block: { schema: blockSchema, access: 'editors', onRemove: refuseIfUsed },
} satisfies Record<string, RecordDefinition>;

/** The records that an IFC export stores with the drawings. Viewports name their sheets, so those go along. */
export const DRAFTING_TYPES = ['drawing', 'viewport', 'sheet', 'annotation', 'style', 'block'] as const;
export type LayerLook = z.infer<typeof layerLook>;

/** It is no record until it is changed. */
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

export const stylesIn = (records: Records): AnnotationStyle[] => [
  ...(records.has(STANDARD_STYLE.id) ? [] : [STANDARD_STYLE]),
  ...recordsOfType(records, 'style'),
];

export function styleOf(
  records: Records,
  { style = STANDARD_STYLE.id }: Pick<Annotation, 'style'>,
): AnnotationStyle {
  const record = records.get(style);
  return record?.type === 'style' ? record : STANDARD_STYLE;
}

export const partsOfDrawing = <Type extends 'viewport' | 'annotation'>(
  records: Records,
  type: Type,
  id: string,
) => recordsOfType(records, type).filter((part) => (part as { drawing: string }).drawing === id);

export function drawingOf(
  records: Records,
  { drawing: id }: { readonly drawing: string },
): Drawing | undefined {
  const drawing = records.get(id);
  return drawing?.type === 'drawing' ? drawing : undefined;
}
