import * as z from 'zod/mini';
import { defineRecord } from './record-schema';
import { point, size } from './values';

const text = z.optional(z.string());
const list = <Item extends z.core.$ZodType>(item: Item) => z.readonly(z.array(item));
const positive = z.number().check(z.gt(0));

export const camera = z.object({
  eye: point,
  forward: point,
  up: point,
  /** From top to bottom, in degrees. */
  fieldOfView: z.optional(positive.check(z.lt(180))),
  /** In its place for an orthographic camera: the view's height in metres. */
  height: z.optional(positive),
  /** Width over height. */
  aspect: z.optional(positive),
});

/** An element as BCF names it. */
const component = z.object({ globalId: text, system: text, toolId: text });
/** In base64. */
const bytes = z.string().check(z.regex(/^[A-Za-z0-9+/]*={0,2}$/));
const picture = z.object({ format: z.enum(['png', 'jpg']), data: bytes });
export const sectionBoxFields = {
  centre: point,
  x: point,
  z: point,
  size: z.readonly(z.tuple([size, size, size])),
};

/** All that makes up what a person saw. It names elements by GlobalId alone, so it fits any revision of a model. */
const viewFields = {
  camera: z.optional(camera),
  planes: z.optional(list(z.object({ origin: point, normal: point }))),
  box: z.optional(z.object(sectionBoxFields)),
  selection: z.optional(list(component)),
  /** With `showsRest` the exceptions are hidden, and without it they alone are shown. */
  visibility: z.optional(
    z.object({
      showsRest: z.boolean(),
      exceptions: list(component),
      hints: z.optional(z.record(z.string(), z.boolean())),
    }),
  ),
  /** As RRGGBB, or AARRGGBB. */
  colours: z.optional(
    list(z.object({ color: z.string().check(z.regex(/^([0-9A-F]{2}){3,4}$/)), components: list(component) })),
  ),
  lines: z.optional(list(z.readonly(z.tuple([point, point])))),
  bitmaps: z.optional(
    list(
      z.object({
        name: z.string(),
        picture: z.optional(picture),
        at: point,
        normal: point,
        up: point,
        height: z.number(),
      }),
    ),
  ),
  snapshot: z.optional(picture),
};

export const view = z.object(viewFields);

/** Dates are kept as the text that BCF has for them. */
const dated = { date: z.string(), modified: text, modifiedBy: text };
/** An address outside the archive, or the GUID of an attachment. */
const link = { url: text, attachment: text };

export const ISSUE_RECORDS = [
  defineRecord('issue', {
    ...dated,
    title: z.string(),
    description: text,
    topicType: text,
    status: text,
    priority: text,
    assignee: text,
    due: text,
    labels: list(z.string()),
    // The rest is kept for the tools that wrote it.
    stage: text,
    index: z.optional(z.number()),
    serverId: text,
    links: z.optional(list(z.string())),
    related: z.optional(list(z.string())),
    files: z.optional(list(z.object({ ...link, name: text, date: text, project: text, place: text }))),
    documents: z.optional(list(z.object({ ...link, guid: text, description: text }))),
    snippet: z.optional(z.object({ ...link, kind: z.string(), schema: z.string() })),
  }),
  defineRecord('comment', {
    ...dated,
    guid: z.string(),
    issue: z.string(),
    text: z.string(),
    viewpoint: text,
  }),
  /** An issue's viewpoint, or with a name and no issue a saved view. */
  defineRecord('view', {
    ...viewFields,
    guid: z.string(),
    issue: text,
    name: text,
    index: z.optional(z.number()),
  }),
  defineRecord('attachment', { name: z.string(), description: text, data: bytes }),
  /** The project that issues came from, with the values that it allows them. */
  defineRecord('project', { projectId: text, name: text, lists: z.record(z.string(), list(z.string())) }),
] as const;

type IssueRecord = z.infer<(typeof ISSUE_RECORDS)[number]>;
export type Issue = Extract<IssueRecord, { type: 'issue' }>;
export type Comment = Extract<IssueRecord, { type: 'comment' }>;
export type SavedView = Extract<IssueRecord, { type: 'view' }>;
export type View = z.infer<typeof view>;
export type Camera = z.infer<typeof camera>;
export type Component = z.infer<typeof component>;
export type Picture = z.infer<typeof picture>;

export const PROJECT_ID = 'project';

/** Offered beside whatever values a review's issues have. The first of each is a new issue's. */
export const USUAL_VALUES = {
  topicType: ['Issue', 'Clash', 'Request', 'Remark'],
  status: ['Open', 'In progress', 'Resolved', 'Closed'],
  priority: ['Normal', 'Low', 'High', 'Critical'],
} as const;

export const attachmentsOf = ({ files = [], documents = [], snippet }: Issue): string[] =>
  [...files, ...documents, ...(snippet ? [snippet] : [])].flatMap(({ attachment }) => attachment ?? []);
