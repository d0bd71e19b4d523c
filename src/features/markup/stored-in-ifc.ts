import * as z from 'zod/mini';
import { pointFromLocal, vectorFromLocal } from '../../geometry/math/axes';
import { roundToNanometre } from '../../geometry/math/vector';
import type { LoadedModel } from '../../model/model';
import { anchorFields, type Anchors, anchorsOf } from '../../review/edits/anchors';
import { splitKey } from '../../review/element-keys';
import type { ReviewRecord } from '../../review/records';
import type { ReviewRegistry } from '../../review/registry';
import { markupOf } from './markup';

/** A markup that an earlier export left in a model's file. */
interface MarkupInFile {
  readonly record: ReviewRecord;
  /** The IfcAnnotation that holds it. */
  readonly expressId: number;
}

/** A file names the elements that a markup's points follow by their ids alone, and can name only its own. */
const storedElementIds = z.object({ on: z.array(z.nullable(z.string())) });

export function elementIdsOf(record: ReviewRecord, model: LoadedModel): (string | null)[] | undefined {
  const ids = anchorsOf(record).map((anchor) => {
    const [modelKey, id] = splitKey(anchor?.element ?? '');
    return modelKey === model.key ? id : null;
  });
  return ids.some(Boolean) ? ids : undefined;
}

function anchorsIn(fields: unknown, model: LoadedModel): Anchors {
  const ids = storedElementIds.safeParse(fields).data?.on ?? [];
  return ids.map((id) => (id !== null && model.find(id) ? { element: `${model.key}/${id}` } : null));
}

export function markupsInFile(model: LoadedModel, registry: ReviewRegistry): MarkupInFile[] {
  return model.storedMarkups.flatMap(({ fields, globalId, created, author, axes, expressId }, order) => {
    // A file keeps whole seconds, so the order in the file tells those of one second apart.
    const header = { id: globalId, created: created + order, ...(author && { author }) };
    const json = { ...fields, ...header, ...anchorFields(anchorsIn(fields, model)) };
    const markup = markupOf(registry.parseRecord(json), registry.definitions);
    if (!markup) return [];
    // Points are stored within the annotation's placement, so they follow if another program moves it.
    const record = markup.transformed(
      (at) => roundToNanometre(pointFromLocal(axes, at)),
      (direction) => vectorFromLocal(axes, direction),
    );
    return { record, expressId };
  });
}
