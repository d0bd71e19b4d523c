import * as z from 'zod/mini';
import type { RecordDefinition } from '../../review/record-definition';
import { recordSchema } from '../../review/record-schema';
import { sectionBoxFields } from '../../review/scene/clipping';
import { point, readonlyList } from '../../review/values';

const text = z.optional(z.string());
const positive = z.number().check(z.gt(0));

const camera = z.object({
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
export const base64 = z.string().check(z.regex(/^[A-Za-z0-9+/]*={0,2}$/));

const picture = z.object({ format: z.enum(['png', 'jpg']), data: base64 });

/** All that makes up what a person saw. It names elements by GlobalId alone, so it fits any revision of a model. */
const viewFields = {
  camera: z.optional(camera),
  planes: z.optional(readonlyList(z.object({ origin: point, normal: point }))),
  box: z.optional(z.object(sectionBoxFields)),
  selection: z.optional(readonlyList(component)),
  /** With `showsRest` the exceptions are hidden, and without it they alone are shown. */
  visibility: z.optional(
    z.object({
      showsRest: z.boolean(),
      exceptions: readonlyList(component),
      hints: z.optional(z.record(z.string(), z.boolean())),
    }),
  ),
  /** As RRGGBB, or AARRGGBB. */
  colours: z.optional(
    readonlyList(
      z.object({
        color: z.string().check(z.regex(/^([0-9A-F]{2}){3,4}$/)),
        components: readonlyList(component),
      }),
    ),
  ),
  lines: z.optional(readonlyList(z.readonly(z.tuple([point, point])))),
  bitmaps: z.optional(
    readonlyList(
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

export const viewSettings = z.object(viewFields);

const schema = recordSchema('view', {
  ...viewFields,
  guid: z.string(),
  issue: text,
  name: text,
  index: z.optional(z.number()),
});

/** An issue's viewpoint, or with a name and no issue a saved view. */
export type SavedView = z.infer<typeof schema>;

export type ViewSettings = z.infer<typeof viewSettings>;

export type Component = z.infer<typeof component>;

declare module '../../review/records' {
  interface RecordTypes {
    view: SavedView;
  }
}

export const viewRecord: RecordDefinition = { schema, access: 'commenters' };
