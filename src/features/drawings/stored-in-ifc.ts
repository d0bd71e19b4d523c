import type { LoadedModel } from '../../model/model';
import type { ReviewRecord } from '../../review/records';
import type { ReviewRegistry } from '../../review/registry';

/** The records that an IFC export stores with the drawings. Viewports name their sheets, so those go along. */
export const TYPES_STORED_WITH_DRAWINGS = [
  'drawing',
  'viewport',
  'sheet',
  'annotation',
  'style',
  'block',
] as const;

interface StoredDrawings {
  /** The drawings and all that belongs to them. */
  readonly records: ReviewRecord[];
  /** The entities that hold those records in the file. */
  readonly expressIds: number[];
}

/** The records that have no entity of their own are stored in a drawing's `others`. */
const otherRecordsIn = (fields: object): unknown[] =>
  'others' in fields && Array.isArray(fields.others) ? fields.others : [];

/** Reads the drawings that an earlier export left in a model's file. */
export function drawingsStoredIn({ storedMarkups }: LoadedModel, registry: ReviewRegistry): StoredDrawings {
  const entities = storedMarkups.filter(
    ({ fields }) => 'type' in fields && (fields.type === 'drawing' || fields.type === 'annotation'),
  );
  const records = entities
    .flatMap(({ fields, globalId }) => [{ ...fields, id: globalId }, ...otherRecordsIn(fields)])
    .flatMap((json) => registry.parseRecord(json) ?? [])
    .filter((record) => TYPES_STORED_WITH_DRAWINGS.some((type) => type === record.type));
  const expressIds = entities.flatMap(({ expressId, group }) =>
    group === undefined ? [expressId] : [expressId, group],
  );
  return { records, expressIds };
}
