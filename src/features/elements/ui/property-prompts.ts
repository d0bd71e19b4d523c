import { itemAt } from '../../../geometry/math/lists';
import { InputError } from '../../../ifc/input-error';
import {
  formatPropertyValue,
  type Property,
  type PropertyValue,
} from '../../../ifc/properties/property-group';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { parseAmount } from '../../../model/text/parse-quantity';
import type { ReviewCommand } from '../../../review/commands';
import { keyOf } from '../../../review/element-keys';
import { LONGEST_NOTE } from '../../../review/values';

/** A new property goes into this set unless the person names another. */
const DEFAULT_PROPERTY_SET = 'Review';

interface PropertyPath {
  readonly set: string;
  readonly name: string;
}

export function askForName(
  { prompt, review, scene }: Pick<Workspace, 'prompt' | 'review' | 'scene'>,
  elements: readonly Element[],
): void {
  prompt.ask({
    label: labelWithCount('Name', elements),
    keys: 'text',
    start: scene.revision.value.nameOf(itemAt(elements, -1)),
    answer: (text) => review.run({ type: 'rename', ids: elements.map(keyOf), name: requireName(text) }),
  });
}

/** The new value has the same type as the old one. A boolean needs no typing, and is inverted at once. */
export function askForProperty(
  { prompt, review, commands }: Pick<Workspace, 'prompt' | 'review' | 'commands'>,
  elements: readonly Element[],
  path: PropertyPath,
  { value: current, unit }: NonNullable<Property['editable']>,
): void {
  if (typeof current === 'boolean') {
    commands.run(setPropertyCommand(elements, path, !current));
    return;
  }
  const label = labelWithCount(unit ? `${path.name} in ${unit}` : path.name, elements);
  const setTo = (value: PropertyValue) => review.run(setPropertyCommand(elements, path, value));
  if (typeof current === 'number') {
    const answer = (text: string) => setTo(parseAmount(text, unit));
    prompt.ask({
      label,
      longest: LONGEST_NOTE,
      keys: 'number',
      example: formatPropertyValue(current),
      answer,
    });
  } else {
    prompt.ask({ label, longest: LONGEST_NOTE, keys: 'text', start: current, answer: setTo });
  }
}

/** Asks for the name, and then for the value. */
export function askForNewProperty(
  { prompt, review }: Pick<Workspace, 'prompt' | 'review'>,
  elements: readonly Element[],
): void {
  function askForValue(path: PropertyPath): void {
    prompt.ask({
      label: labelWithCount(path.name, elements),
      keys: 'text',
      longest: LONGEST_NOTE,
      answer: (text) => review.run(setPropertyCommand(elements, path, inferValue(text))),
    });
  }

  prompt.ask({
    label: 'Property name',
    keys: 'text',
    example: 'Status, or Pset_WallCommon.FireRating',
    answer: (text) => askForValue(parsePropertyPath(requireName(text))),
  });
}

const labelWithCount = (label: string, elements: readonly Element[]) =>
  elements.length > 1 ? `${label}, for ${elements.length} elements` : label;

const setPropertyCommand = (
  elements: readonly Element[],
  { set, name }: PropertyPath,
  value: PropertyValue,
): ReviewCommand => ({ type: 'set-property', ids: elements.map(keyOf), set, name, value });

function requireName(text: string): string {
  if (!text.trim()) throw new InputError('Type a name');
  return text.trim();
}

function parsePropertyPath(text: string): PropertyPath {
  const firstDot = text.indexOf('.');
  const namesSet = firstDot > 0 && firstDot < text.length - 1;
  if (!namesSet) return { set: DEFAULT_PROPERTY_SET, name: text };
  return { set: text.slice(0, firstDot), name: text.slice(firstDot + 1) };
}

/** Reads a boolean or a number where the text is one. Text such as 007 or 1.10 is a code, and stays as it was typed. */
function inferValue(text: string): PropertyValue {
  if (/^(yes|true)$/i.test(text)) return true;
  if (/^(no|false)$/i.test(text)) return false;
  const number = Number(text);
  return Number.isFinite(number) && String(number) === text ? number : text;
}
