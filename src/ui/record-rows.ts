import { InputError } from '../ifc/input-error';
import type { Question } from '../interaction/prompt';
import type { Workspace } from '../interaction/workspace';
import { formatLength } from '../model/text/format-quantity';
import { parseAmount, parseLength } from '../model/text/parse-quantity';
import type { ReviewRecord } from '../review/records';
import { LONGEST_NOTE } from '../review/values';
import { ICONS } from './icons';
import type { Row } from './panel';

/** Rows that each change one field of a record whose command takes an `id` and the fields to change. */
export function rowsFor<Of extends ReviewRecord>(workspace: Workspace, record: Of) {
  type Name = keyof Of & string;
  const change = (name: Name, value: unknown) =>
    workspace.review.run({ type: record.type, id: record.id, [name]: value });
  const typed = (
    label: string,
    name: Name,
    value: string,
    keys: Question['keys'],
    read: (text: string) => unknown,
  ): Row => {
    const run = () =>
      workspace.prompt.ask({
        label,
        keys,
        ...(keys === 'number' ? { example: value } : { start: value, longest: LONGEST_NOTE }),
        answer: (text) => change(name, read(text)),
      });
    return {
      kind: 'field',
      name: label,
      value: value || '–',
      edit: { label: `Change ${label.toLowerCase()}`, icon: ICONS.edit, run },
    };
  };
  const units = workspace.settings.units.value;
  return {
    text: (label: string, name: Name, keys: Question['keys'] = 'text') =>
      typed(label, name, String(record[name]), keys, (text) => {
        if (!text.trim()) throw new InputError(`Type the ${label.toLowerCase()}`);
        return text;
      }),
    length: (label: string, name: Name) =>
      typed(label, name, formatLength(Number(record[name]), units), 'number', (text) =>
        parseLength(text, units),
      ),
    number: (label: string, name: Name, unit: string, usual = 0) =>
      typed(label, name, `${Number(record[name] ?? usual)} ${unit}`.trim(), 'number', (text) =>
        parseAmount(text, unit),
      ),
    menu: (
      label: string,
      name: Name,
      choices: readonly (readonly [unknown, string])[],
      usual?: unknown,
    ): Row => ({
      kind: 'menu',
      label,
      isFolded: true,
      actions: choices.map(([value, caption]) => ({
        label: caption,
        isOn: (record[name] ?? usual) === value,
        run: () => workspace.commands.attempt(() => change(name, value)),
      })),
    }),
  };
}
