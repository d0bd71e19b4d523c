import type { Element } from '../model/element';
import type { Model } from '../model/model';

export const keyOf = (element: Element): string => `${element.model.key}/${element.id}`;

/** Finds an element by its key, or by its bare id in the first model that has it. */
export function findElement(models: readonly Model[], name: string): Element | undefined {
  for (const model of models) {
    const element = model.find(name.startsWith(`${model.key}/`) ? name.slice(model.key.length + 1) : name);
    if (element) return element;
  }
  return undefined;
}

/** Keys of models that are not open are passed over. Their records stay in the review. */
export const findElements = (models: readonly Model[], keys: readonly string[]): Element[] =>
  keys.flatMap((key) => findElement(models, key) ?? []);
