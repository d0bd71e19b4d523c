import type { Element } from '../model/element';
import type { LoadedModel } from '../model/model';

/** Records name an element by its model's key, a slash, and its own id. */
export const keyOf = (element: Element): string => `${element.model.key}/${element.id}`;

/** Finds an element of the models as they were loaded, by its key, or by its bare id in the first that has it. */
export function findElement(models: readonly LoadedModel[], keyOrId: string): Element | undefined {
  for (const model of models) {
    const prefix = `${model.key}/`;
    const element = model.find(keyOrId.startsWith(prefix) ? keyOrId.slice(prefix.length) : keyOrId);
    if (element) return element;
  }
  return undefined;
}

export function splitKey(key: string): [model: string, id: string] {
  const slash = key.indexOf('/');
  return [key.slice(0, slash), key.slice(slash + 1)];
}
