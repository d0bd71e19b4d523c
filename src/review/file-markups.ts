import { pointOutOf, vectorOutOf } from '../geometry/axes';
import { tidy } from '../geometry/vector';
import type { StoredMarkup } from '../ifc/stored-markups';
import type { Model } from '../model/model';
import { DRAFTING_TYPES } from './drafting';
import { withPoints, type Markup } from './markups';
import { parseRecord, type ReviewRecord } from './records';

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

/** The drawings that an earlier export left in a model's file with all that belongs to them, and the entities that they are there. */
export function draftingInFile({ storedMarkups }: Model): { records: ReviewRecord[]; expressIds: number[] } {
  const stored = storedMarkups.filter(
    ({ fields }) => 'type' in fields && (fields.type === 'drawing' || fields.type === 'annotation'),
  );
  const records = stored
    .flatMap(({ fields, globalId }): unknown[] => [
      { ...fields, id: globalId },
      ...('others' in fields && Array.isArray(fields.others) ? (fields.others as unknown[]) : []),
    ])
    .flatMap((json) => parseRecord(json) ?? [])
    .filter(({ type }) => (DRAFTING_TYPES as readonly string[]).includes(type));
  return {
    records,
    expressIds: stored.flatMap(({ expressId, group }) =>
      group === undefined ? [expressId] : [expressId, group],
    ),
  };
}
