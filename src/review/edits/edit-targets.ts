import { InputError } from '../../ifc/input-error';
import type { Element } from '../../model/element';
import { type CommandContext, elementsWithIds } from '../command-context';
import type { CommandDefinition } from '../commands';
import { keyOf } from '../element-keys';
import { findLocked } from './editability';

export const describeElement = ({ className, id }: Element): string => `${className} ${id}`;

/** Throws for the first element that is refused. The cause completes a sentence about that element. */
export function refuseAny(
  elements: readonly Element[],
  isRefused: (element: Element) => boolean,
  cause: string,
): void {
  const refused = elements.find(isRefused);
  if (refused) throw new InputError(`${describeElement(refused)} ${cause}`);
}

/** The elements that a command names. Throws if one is unknown or deleted. */
export function existingElements(ids: readonly string[], context: CommandContext): Element[] {
  const elements = elementsWithIds(context, ids);
  refuseAny(elements, (element) => !context.revision.exists(element), 'has been deleted');
  return elements;
}

export function refuseLocked(elements: readonly Element[], { records, revision }: CommandContext): void {
  const locked = findLocked(records, revision, elements);
  if (locked) throw new InputError(`${describeElement(locked)} is locked`);
}

/** Throws if an element has one of these GlobalIds, or if one of them repeats. */
export function refuseTakenIds(ids: readonly string[], { revision }: CommandContext): void {
  const seen = new Set<string>();
  for (const id of ids) {
    if (seen.has(id) || revision.find(id)) throw new InputError(`the id ${JSON.stringify(id)} is in use`);
    seen.add(id);
  }
}

/** The fields that every edit of these elements starts with. */
export const editFieldsFor = (elements: readonly Element[], { header }: CommandContext) => ({
  ...header,
  elements: elements.map(keyOf),
});

/** Defines a command that edits the elements in its `ids`. */
export const defineEditCommand = <Input extends { ids: string[] }>(
  definition: CommandDefinition<Input>,
): CommandDefinition<Input> => ({ ...definition, editedIds: ({ ids }) => ids });
