import { itemAt } from '../../geometry/math/lists';
import type { MergeRules } from '../record-definition';
import type { ReviewRegistry } from '../registry';
import { type Fields, fieldsOf, HEADER_PATH, isCollection, isSameValue, recordFrom } from './fields';
import {
  hasSeen,
  isSameStamp,
  latestFirst,
  latestTimeOf,
  type LostValue,
  packStamps,
  REMOVAL_PATH,
  rulesOf,
  type Stamp,
  stampsOf,
  type Version,
} from './version';

/** A record remembers this many lost values, the latest ones. */
const MOST_LOST_VALUES = 100;

/** A version, taken apart. */
interface Side {
  readonly version: Version;
  readonly fields: Fields;
  readonly stamps: ReadonlyMap<string, Stamp>;
}

interface Candidate {
  readonly value: unknown;
  readonly stamp: Stamp;
}

/** For each path, the values that nobody has overwritten. The first is the one that stays. */
type Outcome = ReadonlyMap<string, readonly Candidate[]>;

/**
 * Merges versions of one record that were written apart. Every copy that lists them in the same order gets the same.
 * Of two values for one field the later stays, and the other is kept as lost. An edit wins over a removal.
 */
export function mergeVersions(versions: readonly Version[], registry: ReviewRegistry): Version {
  const ordered = versions.toSorted((a, b) => latestTimeOf(b) - latestTimeOf(a));
  const latest = itemAt(ordered, 0);
  if (ordered.length === 1) return latest;
  const rules = rulesOf(registry, latest.record);
  const sides = ordered
    .filter(({ record }) => record.type === latest.record.type)
    .map((version): Side => {
      const fields = fieldsOf(version.record, rules);
      return { version, fields, stamps: stampsOf(version, fields) };
    });

  const paths = new Set(sides.flatMap(({ stamps }) => [...stamps.keys()]));
  const byField: Outcome = new Map([...paths].map((path) => [path, candidatesFor(path, sides)]));
  const values = new Map([...byField].map(([path, [winner]]) => [path, winner?.value]));
  const sources = sides.map(({ fields }) => fields);
  const merged = registry.parseRecord(recordFrom(values, sources, rules));
  // Fields that are each valid may not fit together. The latest version then stays whole.
  const record = merged ?? latest.record;
  const outcome = merged ? byField : inFavourOf(itemAt(sides, 0), byField);

  const stamps = new Map([...outcome].flatMap(([path, [winner]]) => (winner ? [[path, winner.stamp]] : [])));
  const removals = ordered.flatMap(({ removal }) => removal ?? []).sort(latestFirst);
  const isRemoved = removals.length === ordered.length;
  const lost = distinct([
    ...ordered.flatMap((version) => version.lost ?? []),
    ...lostValuesIn(outcome, rules),
    ...(isRemoved ? [] : removals.map((stamp) => ({ path: REMOVAL_PATH, stamp }))),
  ]);
  const origin = latestOriginOf(ordered);
  return {
    record,
    seen: seenByAny(ordered),
    ...packStamps(stamps, fieldsOf(record, rules)),
    ...(lost.length > 0 && { lost }),
    ...(isRemoved && { removal: removals[0] }),
    ...(origin && { origin }),
  };
}

export const latestOriginOf = (versions: readonly Version[]): Version | undefined =>
  versions.flatMap(({ origin }) => origin ?? []).sort((a, b) => latestTimeOf(b) - latestTimeOf(a))[0];

function candidatesFor(path: string, sides: readonly Side[]): Candidate[] {
  const all = sides
    .flatMap(({ fields, stamps }) => {
      const stamp = stamps.get(path);
      return stamp ? { value: fields.get(path), stamp } : [];
    })
    .sort((a, b) => latestFirst(a.stamp, b.stamp));
  const isOverwritten = ({ stamp }: Candidate) =>
    sides.some(({ version, stamps }) => hasSeen(version, stamp) && !isSameStamp(stamps.get(path), stamp));
  const remaining = all.filter((candidate) => !isOverwritten(candidate));
  // Two copies may have settled one conflict differently. What every side has must not vanish for that.
  return remaining.length === 0 && all.length === sides.length ? all.slice(0, 1) : remaining;
}

function inFavourOf({ version, fields, stamps }: Side, outcome: Outcome): Outcome {
  return new Map(
    [...outcome].map(([path, candidates]) => {
      const own = { value: fields.get(path), stamp: stamps.get(path) ?? version.base };
      return [path, [own, ...candidates]];
    }),
  );
}

function lostValuesIn(outcome: Outcome, rules: MergeRules): LostValue[] {
  return [...outcome].flatMap(([path, [winner, ...others]]) => {
    if (!winner || path === HEADER_PATH || isCollection(path, rules)) return [];
    return others
      .filter(({ value }) => !isSameValue(value, winner.value))
      .map(({ value, stamp }) => ({ path, value, stamp, winner: winner.stamp }));
  });
}

/** Lists each lost value once, oldest first. */
function distinct(lost: readonly LostValue[]): LostValue[] {
  const byWrite = new Map(lost.map((each) => [`${each.stamp.writer} ${each.stamp.time} ${each.path}`, each]));
  return [...byWrite.values()].sort((a, b) => latestFirst(b.stamp, a.stamp)).slice(-MOST_LOST_VALUES);
}

function seenByAny(versions: readonly Version[]): Version['seen'] {
  const times = versions.flatMap(({ seen }) => Object.entries(seen));
  // Of several entries for one writer, the last stays.
  return Object.fromEntries(times.sort(([, a], [, b]) => a - b));
}
