import { pointOutOf, vectorOutOf } from '../geometry/axes';
import { tidy } from '../geometry/vector';
import type { StoredMarkup } from '../ifc/stored-markups';
import type { Model } from '../model/model';
import { withPoints, type Markup } from './markups';
import { parseRecord } from './records';

const known = new WeakMap<Model, Map<Markup, StoredMarkup>>();

/** The markups that an earlier export left in a model's file, each with the annotation that it is there. */
export function markupsInFile(model: Model): ReadonlyMap<Markup, StoredMarkup> {
  if (!known.has(model)) {
    const entries = model.storedMarkups.flatMap((stored, order) => {
      const { fields, globalId, created, author, axes } = stored;
      // A file keeps whole seconds, so their order in it tells those of one second apart.
      const record = parseRecord({
        ...fields,
        id: globalId,
        created: created + order,
        ...(author && { author }),
      });
      if (record?.type !== 'measurement' && record?.type !== 'note' && record?.type !== 'sketch') return [];
      // Its points are stored within its placement, so it follows if another program moves the annotation.
      const markup = withPoints(
        record,
        (at) => tidy(pointOutOf(axes, at)),
        (normal) => vectorOutOf(axes, normal),
      );
      return [[markup, stored] as const];
    });
    known.set(model, new Map(entries));
  }
  return known.get(model)!;
}
