import * as z from 'zod/mini';
import type { RecordDefinition } from '../../review/record-definition';
import { recordSchema } from '../../review/record-schema';
import { sectionBoxFields } from '../../review/scene/clipping-records';
import { blobFields, hasOneContent } from '../../review/storage/blob-content';
import { point, readonlyList } from '../../review/values';

const optionalText = z.optional(z.string());
const positive = z.number().check(z.gt(0));

const picture = z.object({ format: z.enum(['png', 'jpg']), ...blobFields }).check(hasOneContent);

const camera = z.object({
  eye: point,
  forward: point,
  up: point,
  /** The vertical field of view of a perspective camera, in degrees. */
  fieldOfView: z.optional(positive.check(z.lt(180))),
  /** The height of an orthographic camera's view, in metres. */
  height: z.optional(positive),
  /** The view's width divided by its height. */
  aspect: z.optional(positive),
});

/** A component is an element as BCF names it. */
const component = z.object({ globalId: optionalText, system: optionalText, toolId: optionalText });

const visibility = z.object({
  /** If this is set the exceptions are hidden, and otherwise they alone are shown. */
  showsRest: z.boolean(),
  exceptions: readonlyList(component),
  /** BCF's ViewSetupHints. */
  hints: z.optional(z.record(z.string(), z.boolean())),
});

const colouring = z.object({
  /** RRGGBB or AARRGGBB. */
  color: z.string().check(z.regex(/^([0-9A-F]{2}){3,4}$/)),
  components: readonlyList(component),
});

/** A bitmap is a picture that is placed in the model. */
const bitmap = z.object({
  name: z.string(),
  picture: z.optional(picture),
  at: point,
  normal: point,
  up: point,
  height: z.number(),
});

/** These make up what a person saw. They name elements by GlobalId alone, so a view fits any version of a model. */
const viewFields = {
  camera: z.optional(camera),
  planes: z.optional(readonlyList(z.object({ origin: point, normal: point }))),
  box: z.optional(z.object(sectionBoxFields)),
  selection: z.optional(readonlyList(component)),
  visibility: z.optional(visibility),
  colours: z.optional(readonlyList(colouring)),
  lines: z.optional(readonlyList(z.readonly(z.tuple([point, point])))),
  bitmaps: z.optional(readonlyList(bitmap)),
  snapshot: z.optional(picture),
};

export const viewSettings = z.object(viewFields);

const schema = recordSchema('view', {
  ...viewFields,
  guid: z.string(),
  issue: optionalText,
  name: optionalText,
  index: z.optional(z.number()),
});

export type Component = z.infer<typeof component>;

export type StoredPicture = z.infer<typeof picture>;

export type ViewSettings = z.infer<typeof viewSettings>;

/** A view with an `issue` is a viewpoint of that issue. One with a `name` is listed in the Views panel. */
export type SavedView = z.infer<typeof schema>;

declare module '../../review/records' {
  interface RecordTypes {
    view: SavedView;
  }
}

export const viewRecord: RecordDefinition<SavedView> = {
  schema,
  access: 'commenters',
  needs: ({ issue }) => (issue === undefined ? [] : [{ type: 'issue', id: issue }]),
  mapBlobs: (view, replace) => ({
    ...view,
    ...(view.snapshot && { snapshot: replace(view.snapshot) }),
    ...(view.bitmaps && {
      bitmaps: view.bitmaps.map((each) =>
        each.picture ? { ...each, picture: replace(each.picture) } : each,
      ),
    }),
  }),
};
