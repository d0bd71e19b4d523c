import type { Element } from '../model/element';
import type { LoadedModel } from '../model/model';

export const keyOf = (element: Element): string => `${element.model.key}/${element.id}`;

/** Finds an element of the models as they were loaded, by its key, or by its bare id in the first that has it. */
export function findElement(models: readonly LoadedModel[], name: string): Element | undefined {
  for (const model of models) {
    const element = model.find(name.startsWith(`${model.key}/`) ? name.slice(model.key.length + 1) : name);
    if (element) return element;
  }
  return undefined;
}

export function splitKey(key: string): [model: string, id: string] {
  const slash = key.indexOf('/');
  return [key.slice(0, slash), key.slice(slash + 1)];
}
