import { extname } from 'node:path';
import { parseArgs } from 'node:util';
import { drawSection } from '../drawing/section-drawing';
import { writeDxf } from '../exchange/dxf/write-dxf';
import { UP } from '../geometry/vector';
import { aboutFile, InputError } from '../ifc/input-error';
import { PLAN_CUT_HEIGHT } from '../interaction/tools/section-tool';
import type { Model } from '../model/model';
import { Arrangement } from '../review/arrangement';
import { Revision } from '../review/revision';
import { readModel, withFile, writeOutput } from './files';

const OPTIONS = {
  storey: { type: 'string' },
  'cut-height': { type: 'string' },
  output: { type: 'string', short: 'o' },
} as const;

export async function plan(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args: withValuesAttached(args),
    allowPositionals: true,
    options: OPTIONS,
  });
  const { storey, 'cut-height': height, output } = values;
  const [path] = positionals;
  if (!path || positionals.length > 1 || !output || (storey === undefined) === (height === undefined)) {
    throw new InputError('usage: sitewalk plan FILE (--storey NAME | --cut-height Z) -o OUT.dxf');
  }
  if (extname(output).toLowerCase() !== '.dxf') throw aboutFile(output, 'a plan is written as .dxf');
  if (height !== undefined && !/^[+-]?(\d+\.?\d*|\.\d+)$/.test(height)) {
    throw new InputError(`--cut-height takes metres, such as 1.2, not ${JSON.stringify(height)}`);
  }
  const { model } = await readModel(path);
  const bytes = await withFile(path, () => {
    const z = storey === undefined ? Number(height) : elevationOf(model, storey) + PLAN_CUT_HEIGHT;
    return writeDxf(
      drawSection(new Arrangement(new Revision([model]), new Map()), { origin: [0, 0, z], normal: UP }, []),
    );
  });
  await writeOutput(output, bytes, positionals);
  const missing = model.leftOver.length;
  if (missing > 0)
    process.stderr.write(
      `sitewalk: ${path}: elements that could not be meshed: ${missing}. "inspect" lists them\n`,
    );
}

/** parseArgs takes a value that starts with a minus, such as a basement's height, only after an equals sign. */
function withValuesAttached(args: string[]): string[] {
  const takesValue = (arg: string | undefined) => arg === '--storey' || arg === '--cut-height';
  return args.flatMap((arg, i) => {
    if (takesValue(arg) && i + 1 < args.length) return `${arg}=${args[i + 1]}`;
    return takesValue(args[i - 1]) ? [] : arg;
  });
}

function elevationOf({ storeys }: Model, name: string): number {
  const loosely = (text: string) => text.normalize().trim().toLowerCase();
  const found =
    storeys.find(({ element }) => element.name === name) ??
    storeys.find(({ element }) => loosely(element.name) === loosely(name));
  if (found) return found.elevation;
  const names = storeys.map(({ element }) => JSON.stringify(element.name)).join(', ');
  const help = names ? `Its storeys are ${names}` : 'It has none, so use --cut-height';
  throw new InputError(`no storey is named ${JSON.stringify(name)}. ${help}`);
}
