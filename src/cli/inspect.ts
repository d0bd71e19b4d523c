import { parseArgs } from 'node:util';
import { summarise, type Summary } from '../formats/model-summary';
import { InputError } from '../ifc/input-error';
import { formatLevel } from '../model/text/format-quantity';
import { METRIC } from '../model/text/units';
import { readModel } from './files';

export async function inspect(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { json: { type: 'boolean' } },
  });
  const [path] = positionals;
  if (!path || positionals.length > 1) throw new InputError('usage: sitewalk inspect FILE [--json]');
  const summary = summarise((await readModel(path)).model);
  process.stdout.write(`${values.json ? JSON.stringify(summary) : describe(summary)}\n`);
}

function describe({ schema, storeys, elements, warnings }: Summary): string {
  const counts = new Map<string, number>();
  for (const { type } of elements) counts.set(type, (counts.get(type) ?? 0) + 1);
  const lines = [
    `Schema: ${schema}`,
    `Storeys: ${storeys.length}`,
    ...storeys.map(({ name, elevation }) => `${formatLevel(elevation, METRIC).padStart(12)}  ${name}`),
    `Elements: ${elements.length}`,
    ...[...counts]
      .sort((a, b) => b[1] - a[1])
      .map(([type, count]) => `${String(count).padStart(12)}  ${type}`),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
  // A name from the file must not be able to steer the terminal.
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n');
}
