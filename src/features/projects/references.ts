import type { Vec3 } from '../../geometry/math/vector';
import { type Records, recordsOfType, type ReviewRecord } from '../../review/records';
import type { ReviewRegistry } from '../../review/registry';
import { elementKeysIn } from '../../review/storage/review-file';

/** A record, with all that ties it to elements. */
export interface ElementReferences {
  readonly record: ReviewRecord;
  readonly keys: readonly string[];
  /** A viewpoint names elements by GlobalId alone. */
  readonly globalIds: readonly string[];
  /** The points of a measurement or note that does not name the elements it was placed on. */
  readonly points: readonly Vec3[];
}

/** Lists the edits, then the issues, then the measurements and notes. */
export function referencesIn(records: Records, registry: ReviewRegistry): ElementReferences[] {
  const none = { keys: [], globalIds: [], points: [] };
  const idsByIssue = globalIdsByIssue(records);
  const edits = recordsOfType(records, ...registry.editTypes).map((record) => ({
    ...none,
    record,
    keys: record.elements,
  }));
  const issues = recordsOfType(records, 'issue').map((record) => ({
    ...none,
    record,
    globalIds: [...(idsByIssue.get(record.id) ?? [])],
  }));
  const markups = recordsOfType(records, 'measurement', 'note').map((record) => {
    const keys = [...new Set(elementKeysIn(record))];
    const points = record.type === 'note' ? [record.at] : record.points;
    return { ...none, record, keys, points: keys.length > 0 ? [] : points };
  });
  return [...edits, ...issues, ...markups];
}

/** An issue is about what its viewpoints select or colour. */
function globalIdsByIssue(records: Records): Map<string, Set<string>> {
  const byIssue = new Map<string, Set<string>>();
  for (const { issue, selection = [], colours = [] } of recordsOfType(records, 'view')) {
    if (issue === undefined) continue;
    const ids = byIssue.get(issue) ?? new Set();
    for (const { globalId } of [...selection, ...colours.flatMap(({ components }) => components)]) {
      if (globalId) ids.add(globalId);
    }
    byIssue.set(issue, ids);
  }
  return byIssue;
}
