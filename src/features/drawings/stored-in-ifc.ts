import type { LoadedModel } from '../../model/model';
import type { ReviewRecord } from '../../review/records';
import type { ReviewRegistry } from '../../review/registry';
import { DRAFTING_TYPES } from './records';

/** The drawings that an earlier export left in a model's file with all that belongs to them, and the entities that they are there. */
export function draftingInFile(
  { storedMarkups }: LoadedModel,
  registry: ReviewRegistry,
): { records: ReviewRecord[]; expressIds: number[] } {
  const stored = storedMarkups.filter(
    ({ fields }) => 'type' in fields && (fields.type === 'drawing' || fields.type === 'annotation'),
  );
  const records = stored
    .flatMap(({ fields, globalId }): unknown[] => [
      { ...fields, id: globalId },
      ...('others' in fields && Array.isArray(fields.others) ? (fields.others as unknown[]) : []),
    ])
    .flatMap((json) => registry.parseRecord(json) ?? [])
    .filter(({ type }) => (DRAFTING_TYPES as readonly string[]).includes(type));
  return {
    records,
    expressIds: stored.flatMap(({ expressId, group }) =>
      group === undefined ? [expressId] : [expressId, group],
    ),
  };
}
