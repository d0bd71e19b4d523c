import { InputError } from '../ifc/input-error';
import type { Question } from '../interaction/prompt';
import type { Workspace } from '../interaction/workspace';
import { formatLength } from '../model/text/format-quantity';
import { parseAmount, parseLength } from '../model/text/parse-quantity';
import type { ReviewRecord } from '../review/records';
import { LONGEST_NOTE } from '../review/values';
import { ICONS } from './icons';
import type { Row } from './panel';

type RowParts = Pick<Workspace, 'review' | 'prompt' | 'settings' | 'commands'>;

/**
 * Gives functions that each make the row for one field of a record.
 * The record needs a command of the same type, which takes an `id` and the fields to change.
 */
export function recordFieldRows<Stored extends ReviewRecord>(workspace: RowParts, record: Stored) {
  type Field = keyof Stored & string;
  const units = workspace.settings.units.value;

  function setField(field: Field, value: unknown): void {
    workspace.review.run({ type: record.type, id: record.id, [field]: value });
  }

  function promptedRow(
    label: string,
    field: Field,
    shown: string,
    keys: Question['keys'],
    parse: (text: string) => unknown,
  ): Row {
    const run = () =>
      workspace.prompt.ask({
        label,
        keys,
        ...(keys === 'number' ? { example: shown } : { start: shown, longest: LONGEST_NOTE }),
        answer: (text) => setField(field, parse(text)),
      });
    return {
      kind: 'field',
      name: label,
      value: shown || '–',
      edit: { label: `Change ${label.toLowerCase()}`, icon: ICONS.edit, run },
    };
  }

  function textRow(label: string, field: Field, keys: Question['keys'] = 'text'): Row {
    return promptedRow(label, field, String(record[field]), keys, (text) => {
      if (!text.trim()) throw new InputError(`Type the ${label.toLowerCase()}`);
      return text;
    });
  }

  function lengthRow(label: string, field: Field): Row {
    const shown = formatLength(Number(record[field]), units);
    return promptedRow(label, field, shown, 'number', (text) => parseLength(text, units));
  }

  function numberRow(label: string, field: Field, unit: string, defaultValue = 0): Row {
    const shown = `${Number(record[field] ?? defaultValue)} ${unit}`.trim();
    return promptedRow(label, field, shown, 'number', (text) => parseAmount(text, unit));
  }

  function menuRow(
    label: string,
    field: Field,
    choices: readonly (readonly [value: unknown, caption: string])[],
    defaultValue?: unknown,
  ): Row {
    const actions = choices.map(([value, caption]) => ({
      label: caption,
      isOn: (record[field] ?? defaultValue) === value,
      run: () => workspace.commands.attempt(() => setField(field, value)),
    }));
    return { kind: 'menu', label, isFolded: true, actions };
  }

  return { text: textRow, length: lengthRow, number: numberRow, menu: menuRow };
}
