import type { LoadedModel } from '../../model/model';
import { formatCount } from '../../model/text/words';
import { splitKey } from '../../review/element-keys';
import type { ReviewRecord } from '../../review/records';
import type { Review } from '../../review/review';
import type { Inventory } from './inventory';
import { hasHash, type ModelVersion, type Project, type ProjectModel, versionAt } from './project';
import { type ElementReferences, referencesIn } from './references';
import { type ElementChange, VersionComparison } from './version-comparison';

/** A record whose elements are not as they were when it was made, or last checked. */
export interface Finding {
  readonly record: ReviewRecord;
  readonly changes: readonly ElementChange[];
}

export interface Assessment {
  /** Counts the edits, issues, measurements and notes that were made on an earlier version. */
  readonly total: number;
  readonly findings: readonly Finding[];
}

export function describeFit({ total, findings }: Assessment): string {
  if (findings.length === 0) return 'All of it still fits.';
  const fitting = total - findings.length;
  const rest = formatCount(findings.length, 'has an element', 'have elements');
  return `${fitting} of ${formatCount(total, 'item')} still ${fitting === 1 ? 'fits' : 'fit'}, and ${rest} that changed or went. Nothing was dropped.`;
}

interface ChangedModel {
  readonly model: LoadedModel;
  readonly history: ProjectModel;
  /** By the hash of each earlier version. It is undefined for one whose inventory is not to be had. */
  readonly comparisons: ReadonlyMap<string, VersionComparison | undefined>;
}

/** Tells which parts of a review still fit the versions that are open. It changes nothing. */
export class VersionReport {
  /** Resolves to undefined if the review has only ever been about these versions, or has been checked against them. */
  static async of(
    project: Project,
    review: Review,
    readInventory: (sha256: string) => Promise<Inventory | undefined>,
  ): Promise<VersionReport | undefined> {
    const changed: ChangedModel[] = [];
    for (const model of review.models) {
      const history = project.models.find(({ key }) => key === model.key);
      if (!history) continue;
      const comparisons = new Map<string, VersionComparison | undefined>();
      for (const { sha256 } of uncheckedVersions(history, model)) {
        if (comparisons.has(sha256)) continue;
        const inventory = await readInventory(sha256);
        comparisons.set(sha256, inventory && new VersionComparison(inventory, model));
      }
      if (comparisons.size > 0) changed.push({ model, history, comparisons });
    }
    return changed.length > 0 ? new VersionReport(review, changed) : undefined;
  }

  private constructor(
    readonly review: Review,
    private readonly changed: readonly ChangedModel[],
  ) {}

  get models(): LoadedModel[] {
    return this.changed.map(({ model }) => model);
  }

  /** Without an earlier version's inventory, it can tell only which elements are gone. */
  get isComplete(): boolean {
    return this.changed.every(({ comparisons }) => ![...comparisons.values()].includes(undefined));
  }

  assess(): Assessment {
    const { records, registry } = this.review;
    let total = 0;
    const findings: Finding[] = [];
    for (const references of referencesIn(records.value, registry)) {
      const { record } = references;
      const earlier = this.changed.flatMap(({ model, history, comparisons }) => {
        const { sha256 } = versionAt(history, Math.max(record.created, history.checked));
        return comparisons.has(sha256) ? { model, comparison: comparisons.get(sha256) } : [];
      });
      if (earlier.length > 0) total++;
      const changes = earlier.flatMap(({ model, comparison }) =>
        comparison ? changesIn(references, model, comparison) : this.missingFrom(references, model),
      );
      if (changes.length > 0) findings.push({ record, changes });
    }
    return { total, findings };
  }

  private missingFrom({ keys, globalIds }: ElementReferences, model: LoadedModel): ElementChange[] {
    const { revision } = this.review;
    const wanted = [...keys.filter((key) => splitKey(key)[0] === model.key), ...globalIds];
    return wanted
      .filter((keyOrId) => !revision.find(keyOrId))
      .map((keyOrId) => ({ kind: 'gone', name: keyOrId.replace(`${model.key}/`, '') }));
  }
}

/** Lists the other versions that have been reviewed since the last check. */
function uncheckedVersions(history: ProjectModel, { sha256 }: LoadedModel): ModelVersion[] {
  const start = history.versions.indexOf(versionAt(history, history.checked));
  return history.versions.slice(start).filter((version) => !hasHash(version, sha256));
}

function changesIn(
  { record, keys, globalIds, points }: ElementReferences,
  model: LoadedModel,
  comparison: VersionComparison,
): ElementChange[] {
  const ids = new Set([
    ...keys.map(splitKey).flatMap(([modelKey, id]) => (modelKey === model.key ? id : [])),
    ...globalIds,
    ...points.flatMap((point) => comparison.elementAt(point) ?? []),
  ]);
  const changes = [...ids].flatMap((id) => comparison.changeOf(id) ?? []);
  const isMarkup = record.type === 'measurement' || record.type === 'note';
  // A point stays right as long as the surface under it does.
  return isMarkup ? changes.filter(({ kind }) => kind !== 'renamed' && kind !== 'replaced') : changes;
}
