import type { MergeRules } from '../record-definition';

/**
 * A record as the parts that are merged one by one, by their paths. A field's path is its name, and that of a group is
 * its names joined by `+`. A list or map has the order of its members' paths as its value, and a path for each member.
 */
export type Fields = ReadonlyMap<string, unknown>;

type PlainObject = Readonly<Record<string, unknown>>;

/** Who made a record, and when, is one fact. */
const HEADER = ['created', 'author', 'owner'];
export const HEADER_PATH = HEADER.join('+');

const isObject = (value: unknown): value is PlainObject => typeof value === 'object' && value !== null;

/** Compares plain JSON. A key whose value is undefined counts as absent. */
export function isSameValue(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => isSameValue(item, b[index]));
  }
  if (!isObject(a) || !isObject(b) || Array.isArray(a) || Array.isArray(b)) return false;
  return Object.keys({ ...a, ...b }).every((key) => isSameValue(a[key], b[key]));
}

const collectionsOf = ({ lists = {}, maps = [] }: MergeRules) => [...Object.keys(lists), ...maps];

export const isCollection = (path: string, rules: MergeRules): boolean =>
  rules.lists?.[path] !== undefined || rules.maps?.includes(path) === true;

export const isMember = (path: string): boolean => path.includes('/');

const orderIn = (fields: Fields, collection: string) => (fields.get(collection) ?? []) as readonly string[];

export function fieldsOf(record: object, rules: MergeRules): Fields {
  const fields = new Map(Object.entries(record).filter(([, value]) => value !== undefined));
  for (const group of [HEADER, ...(rules.together ?? [])]) {
    const present = group.filter((name) => fields.has(name));
    if (present.length === 0) continue;
    const value = Object.fromEntries(present.map((name) => [name, fields.get(name)]));
    for (const name of present) fields.delete(name);
    fields.set(group.join('+'), value);
  }
  for (const name of collectionsOf(rules).filter((each) => fields.has(each))) {
    const members = membersOf(name, fields.get(name), rules);
    fields.set(name, [...members.keys()]);
    for (const [path, value] of members) fields.set(path, value);
  }
  return fields;
}

function membersOf(name: string, collection: unknown, rules: MergeRules): Map<string, unknown> {
  const keyOf = rules.lists?.[name];
  if (!keyOf) {
    return new Map(
      Object.entries(collection as PlainObject).map(([key, value]) => [`${name}/${key}`, value]),
    );
  }
  const members = new Map<string, unknown>();
  const counts = new Map<string, number>();
  for (const item of collection as never[]) {
    // Items with the same key, such as two stops at one view, are numbered.
    const key = keyOf(item);
    const earlierCount = counts.get(key) ?? 0;
    counts.set(key, earlierCount + 1);
    members.set(`${name}/${earlierCount}/${key}`, item);
  }
  return members;
}

/** @param sources where members came from that a collection's own order does not list */
export function recordFrom(fields: Fields, sources: readonly Fields[], rules: MergeRules): PlainObject {
  const record: Record<string, unknown> = {};
  for (const [path, value] of fields) {
    if (isMember(path) || value === undefined) continue;
    Object.assign(record, path.includes('+') ? value : { [path]: value });
  }
  for (const name of collectionsOf(rules)) {
    const order = [fields, ...sources].map((each) => orderIn(each, name)).reduce(interleaved);
    const paths = order.filter((path) => fields.get(path) !== undefined);
    if (paths.length === 0 && record[name] === undefined) continue;
    record[name] = rules.lists?.[name]
      ? paths.map((path) => fields.get(path))
      : Object.fromEntries(paths.map((path) => [path.slice(name.length + 1), fields.get(path)]));
  }
  return record;
}

/** Adds what only the other order has, each after the item that it follows there. */
function interleaved(order: readonly string[], other: readonly string[]): readonly string[] {
  const followers = new Map(order.map((path): [string, string[]] => [path, []]));
  const leading: string[] = [];
  let run = leading;
  for (const path of other) {
    const ownRun = followers.get(path);
    if (ownRun) run = ownRun;
    else run.push(path);
  }
  return [...leading, ...[...followers].flatMap(([path, after]) => [path, ...after])];
}

/** A collection itself counts as changed only if its members have changed places. */
export function isSameAt(path: string, a: Fields, b: Fields, rules: MergeRules): boolean {
  if (!isCollection(path, rules) || !a.has(path) || !b.has(path))
    return isSameValue(a.get(path), b.get(path));
  const commonInA = orderIn(a, path).filter((member) => b.has(member));
  const commonInB = orderIn(b, path).filter((member) => a.has(member));
  return isSameValue(commonInA, commonInB);
}

export function changedPaths(before: Fields, after: Fields, rules: MergeRules): string[] {
  const removed = [...before.keys()].filter((path) => !after.has(path));
  return [...removed, ...[...after.keys()].filter((path) => !isSameAt(path, before, after, rules))];
}

/** The names of the record's own fields that a path is about. */
export const fieldNamesOf = (path: string): string[] => path.replace(/\/.*/s, '').split('+');

/** Makes the change from `before` to `after` in those fields of `current` that are still as they were before. */
export function changeUntouchedFields(
  records: { readonly current: object; readonly before: object; readonly after: object },
  rules: MergeRules,
): PlainObject {
  const current = fieldsOf(records.current, rules);
  const before = fieldsOf(records.before, rules);
  const after = fieldsOf(records.after, rules);
  const changed = new Map(current);
  for (const path of changedPaths(before, after, rules)) {
    if (isSameAt(path, current, before, rules)) changed.set(path, after.get(path));
  }
  return recordFrom(changed, [current, after], rules);
}
