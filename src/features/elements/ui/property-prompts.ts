import { InputError } from '../../../ifc/input-error';
import { formatValue, type Property, type PropertyValue } from '../../../ifc/properties/property-group';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { parseAmount } from '../../../model/text/parse-quantity';
import { keyOf } from '../../../review/element-keys';
import { LONGEST_NOTE } from '../../../review/values';

const OUR_SET = 'Review';

const forAll = (label: string, elements: readonly Element[]) =>
  elements.length > 1 ? `${label}, for ${elements.length} elements` : label;

function required(text: string, what: string): string {
  if (!text.trim()) throw new InputError(`Type ${what}`);
  return text.trim();
}

export function askForName(
  { prompt, review, scene: { revision } }: Workspace,
  elements: readonly Element[],
): void {
  prompt.ask({
    label: forAll('Name', elements),
    keys: 'text',
    start: revision.value.nameOf(elements.at(-1)!),
    answer: (text) =>
      review.run({ type: 'rename', ids: elements.map(keyOf), name: required(text, 'a name') }),
  });
}

/** The new value is of the same kind as the old. Yes and No need no typing, and simply swap. */
export function askForProperty(
  workspace: Workspace,
  elements: readonly Element[],
  { set, name }: { set: string; name: string },
  { value: old, unit }: NonNullable<Property['editable']>,
): void {
  const commandFor = (value: PropertyValue) =>
    ({ type: 'set-property', ids: elements.map(keyOf), set, name, value }) as const;
  if (typeof old === 'boolean') return void workspace.commands.run(commandFor(!old));
  const isNumber = typeof old === 'number';
  workspace.prompt.ask({
    label: forAll(unit ? `${name} in ${unit}` : name, elements),
    longest: LONGEST_NOTE,
    ...(isNumber ? { keys: 'number', example: formatValue(old) } : { keys: 'text', start: old }),
    answer: (text) => workspace.review.run(commandFor(isNumber ? parseAmount(text, unit) : text)),
  });
}

export function askForNewProperty(workspace: Workspace, elements: readonly Element[]): void {
  workspace.prompt.ask({
    label: 'Property name',
    keys: 'text',
    example: 'Status, or Pset_WallCommon.FireRating',
    answer(text) {
      const [, set = OUR_SET, name = ''] = /^(?:([^.]+)\.)?(.+)$/s.exec(required(text, 'a name'))!;
      workspace.prompt.ask({
        label: forAll(name, elements),
        keys: 'text',
        longest: LONGEST_NOTE,
        answer: (value) =>
          workspace.review.run({
            type: 'set-property',
            ids: elements.map(keyOf),
            set,
            name,
            value: guessed(value),
          }),
      });
    },
  });
}

/** Text such as 007 or 1.10 is a code, and stays as it was typed. */
function guessed(text: string): PropertyValue {
  if (/^(yes|no|true|false)$/i.test(text)) return /^[yt]/i.test(text);
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}
