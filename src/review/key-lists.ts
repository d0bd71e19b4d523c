import { type CommandContext, elementsWithIds } from './command-context';
import { keyOf } from './element-keys';

/** The keys of the named elements, and of everything under them in the spatial tree. */
export const keysUnder = (ids: readonly string[], context: CommandContext): string[] =>
  [...context.revision.withContents(elementsWithIds(context, ids))].map(keyOf);

export const withKeys = (keys: readonly string[], more: readonly string[]): string[] => [
  ...new Set([...keys, ...more]),
];

export function withoutKeys(keys: readonly string[], others: readonly string[]): string[] {
  const removed = new Set(others);
  return keys.filter((key) => !removed.has(key));
}
