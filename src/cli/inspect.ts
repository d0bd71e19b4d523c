import { parseArgs } from 'node:util';
import { type ModelSummary, summarise } from '../formats/model-summary';
import { InputError } from '../ifc/input-error';
import { formatLevel } from '../model/text/format-quantity';
import { METRIC } from '../model/text/units';
import { readModel } from './files';
import { withoutControlCharacters } from './terminal';

const OPTIONS = { json: { type: 'boolean' } } as const;

export async function inspect(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  const [path] = positionals;
  if (!path || positionals.length > 1) throw new InputError('usage: sitewalk inspect FILE [--json]');
  const { model } = await readModel(path);
  const summary = summarise(model);
  const text = values.json ? JSON.stringify(summary) : formatSummary(summary);
  process.stdout.write(`${text}\n`);
}

function formatSummary({ schema, storeys, elements, warnings }: ModelSummary): string {
  const countByType = new Map<string, number>();
  for (const { type } of elements) countByType.set(type, (countByType.get(type) ?? 0) + 1);
  const commonestFirst = [...countByType].sort(([, a], [, b]) => b - a);
  const row = (figure: string, name: string) => `${figure.padStart(12)}  ${name}`;
  const lines = [
    `Schema: ${schema}`,
    `Storeys: ${storeys.length}`,
    ...storeys.map(({ name, elevation }) => row(formatLevel(elevation, METRIC), name)),
    `Elements: ${elements.length}`,
    ...commonestFirst.map(([type, count]) => row(String(count), type)),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
  return lines.map(withoutControlCharacters).join('\n');
}
