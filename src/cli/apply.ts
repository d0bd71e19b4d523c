import { readFile } from 'node:fs/promises';
import { parseArgs } from 'node:util';
import { ifcEditsFor } from '../exchange/ifc-edits';
import { InputError, messageOf } from '../ifc/input-error';
import { decodeBytes } from '../ifc/step/strings';
import { writeIfc } from '../ifc/write/write-ifc';
import { Review } from '../review/review';
import { readModel, withFile, writeOutput } from './files';

export async function apply(args: string[]): Promise<void> {
  const options = { output: { type: 'string', short: 'o' } } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  const [path, commandsPath] = positionals;
  if (!path || !commandsPath || positionals.length > 2 || !values.output) {
    throw new InputError('usage: sitewalk apply FILE COMMANDS.json -o OUT.ifc');
  }
  const commands = await withFile(commandsPath, async () => parseCommandList(await readFile(commandsPath)));
  const { model, source } = await readModel(path);
  const review = new Review([model]);
  for (const [index, command] of commands.entries()) {
    await withFile(`${commandsPath}: command ${index + 1}`, () => review.run(command));
  }
  const bytes = await withFile(path, () => writeIfc(source, ifcEditsFor(review, model)));
  await writeOutput(values.output, bytes, positionals);
}

function parseCommandList(bytes: Uint8Array): unknown[] {
  let json: unknown;
  try {
    json = JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new InputError(`this is not JSON: ${messageOf(error)}`);
  }
  if (!Array.isArray(json)) throw new InputError('it must hold a JSON array of commands');
  return json;
}

/** PowerShell and Notepad save with a byte order mark, and often in UTF-16. */
function decodeText(bytes: Uint8Array): string {
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  return decodeBytes(bytes).replace(/^\uFEFF/, '');
}
