import * as z from 'zod/mini';
import { CHOSEN_LENGTHS, color, flatPoint, point, size } from './values';
import { defineRecord } from './record-schema';

/** Width and height in millimetres, lying. */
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

export const SCALES = [5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 5000];

export const TICKS = [
  'diagonal',
  'arrow',
  'open arrow',
  'dot',
  'filled arrow',
  'filled circle',
  'filled square',
  'none',
] as const;
export const LINE_TYPES = ['solid', 'dashed', 'dotted', 'centre'] as const;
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

const keysOf = <Key extends string>(table: Record<Key, unknown>) =>
  z.enum(Object.keys(table) as [Key, ...Key[]]);
const between = (least: number, most: number) => z.number().check(z.gte(least), z.lte(most));
const words = (most: number) => z.string().check(z.trim(), z.minLength(1), z.maxLength(most));
const name = words(255);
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
  sheet: {
    number: name,
    label: z.string().check(z.maxLength(255)),
    paper: keysOf(PAPERS),
    isPortrait: z.optional(z.boolean()),
  },
  annotation: {
    drawing: z.string(),
    kind: keysOf(ANNOTATION_POINTS),
    points: z.readonly(z.array(point)),
    style: z.optional(z.string()),
    text: z.optional(words(2000)),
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
    units: z.enum(CHOSEN_LENGTHS),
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

export const DRAFTING_RECORDS = [
  defineRecord('drawing', DRAFTING_FIELDS.drawing),
  defineRecord('viewport', DRAFTING_FIELDS.viewport),
  defineRecord('sheet', DRAFTING_FIELDS.sheet),
  defineRecord('annotation', DRAFTING_FIELDS.annotation).check(
    z.refine(
      ({ kind, points }) =>
        points.length >= ANNOTATION_POINTS[kind][0] && points.length <= ANNOTATION_POINTS[kind][1],
      { path: ['points'] },
    ),
  ),
  defineRecord('style', DRAFTING_FIELDS.style),
  defineRecord('block', DRAFTING_FIELDS.block),
] as const;

export const DRAFTING_TYPES = ['drawing', 'viewport', 'sheet', 'annotation', 'style', 'block'] as const;

export type DraftingRecord = z.infer<(typeof DRAFTING_RECORDS)[number]>;
type Of<Type> = Extract<DraftingRecord, { type: Type }>;
export type Drawing = Of<'drawing'>;
export type Viewport = Of<'viewport'>;
export type Sheet = Of<'sheet'>;
export type Annotation = Of<'annotation'>;
export type Style = Of<'style'>;
export type LayerLook = z.infer<typeof layerLook>;

/** It is no record until it is changed. */
export const STANDARD_STYLE: Style = {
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
