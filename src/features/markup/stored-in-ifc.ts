import { pointFromLocal, vectorFromLocal } from '../../geometry/math/axes';
import { roundToNanometre } from '../../geometry/math/vector';
import type { LoadedModel } from '../../model/model';
import type { ReviewRecord } from '../../review/records';
import type { ReviewRegistry } from '../../review/registry';
import { markupOf } from './markup';

/** A markup that an earlier export left in a model's file. */
interface MarkupInFile {
  readonly record: ReviewRecord;
  /** The IfcAnnotation that holds it. */
  readonly expressId: number;
}

export function markupsInFile(model: LoadedModel, registry: ReviewRegistry): MarkupInFile[] {
  return model.storedMarkups.flatMap(({ fields, globalId, created, author, axes, expressId }, order) => {
    // A file keeps whole seconds, so the order in the file tells those of one second apart.
    const json = { ...fields, id: globalId, created: created + order, ...(author && { author }) };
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
