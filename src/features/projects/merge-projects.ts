import { equalityDeep } from 'lib0/function';
import type { ModelVersion, Project, ProjectModel, Timed } from './project';

/** Copies that were changed apart, by two tabs or in two places, merge to the same project in any order. */
export function mergeProjects(a: Project, b: Project): Project {
  const models = unionBy([...a.models, ...b.models], ({ key }) => key, mergeModels);
  return {
    ...a,
    name: later(a.name, b.name),
    isDeleted: later(a.isDeleted, b.isDeleted),
    shown: later(a.shown, b.shown),
    models: models.sort((x, y) => x.joined - y.joined || compareText(x.key, y.key)),
  };
}

/** A field that is undefined counts as missing, as it does once a project is stored. */
export const isSameProject = (a: Project | undefined, b: Project): boolean =>
  a !== undefined && equalityDeep(JSON.parse(JSON.stringify(a)), JSON.parse(JSON.stringify(b)));

function mergeModels(a: ProjectModel, b: ProjectModel): ProjectModel {
  const versions = unionBy([...a.versions, ...b.versions], identityOf, (version) => version);
  return {
    key: a.key,
    joined: Math.min(a.joined, b.joined),
    versions: versions.sort((x, y) => x.since - y.since || compareText(identityOf(x), identityOf(y))),
    traits: later(a.traits, b.traits),
    checked: Math.max(a.checked, b.checked),
    isRemoved: later(a.isRemoved, b.isRemoved),
    distinctFrom: [...new Set([...a.distinctFrom, ...b.distinctFrom])].sort(),
  };
}

const identityOf = ({ since, sha256, fileName, location }: ModelVersion) =>
  JSON.stringify([since, sha256, fileName, location]);

const compareText = (a: string, b: string) => Number(a > b) - Number(a < b);

function later<Value>(a: Timed<Value>, b: Timed<Value>): Timed<Value> {
  const order = a.time - b.time || compareText(JSON.stringify(a.value), JSON.stringify(b.value));
  return order >= 0 ? a : b;
}

function unionBy<Item>(
  items: Item[],
  keyOf: (item: Item) => string,
  merge: (a: Item, b: Item) => Item,
): Item[] {
  const merged = new Map<string, Item>();
  for (const item of items) {
    const earlier = merged.get(keyOf(item));
    merged.set(keyOf(item), earlier ? merge(earlier, item) : item);
  }
  return [...merged.values()];
}
