import { readFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { parseArgs } from 'node:util';
import { ifcEditsFor } from '../exchange/ifc-edits';
import { derivedGlobalId } from '../ifc/global-id';
import { InputError, messageOf } from '../ifc/input-error';
import { decodeText } from '../ifc/text-file';
import { writeIfc } from '../ifc/write/write-ifc';
import { zipIfc } from '../ifc/write/zip';
import { misfitsIn } from '../review/misfits';
import { LONGEST_NAME } from '../review/records';
import { Review } from '../review/review';
import { looksLikeReview, openReviewFile, readReviewFile, type ReviewFile } from '../review/review-file';
import { readModel, withFile, writeOutput } from './files';

const OPTIONS = { output: { type: 'string', short: 'o' }, author: { type: 'string' } } as const;

export async function apply(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  const [path, commandsPath] = positionals;
  if (!path || !commandsPath || positionals.length > 2 || !values.output) {
    throw new InputError('usage: sitewalk apply FILE COMMANDS.json -o OUT.ifc [--author NAME]');
  }
  const work = await withFile(commandsPath, async () => parseWork(decodeText(await readFile(commandsPath))));
  const { model, source } = await readModel(path);
  const review = new Review([model]);
  review.author.value = values.author?.trim().slice(0, LONGEST_NAME) ?? '';
  if (!Array.isArray(work)) openReviewFile(review, work);
  for (const [index, command] of (Array.isArray(work) ? work : []).entries()) {
    // The same commands on the same file give the same GlobalIds, so that a later list can name what this one adds.
    review.newId = () => derivedGlobalId(`${model.sha256} ${index} ${JSON.stringify(command)}`);
    await withFile(`${commandsPath}: command ${index + 1}`, () => review.run(command));
  }
  const bytes = await withFile(path, () => writeIfc(source, ifcEditsFor(review, model)));
  const isZipped = extname(values.output).toLowerCase() === '.ifczip';
  await writeOutput(values.output, isZipped ? zipIfc(basename(values.output), bytes) : bytes, positionals);
  for (const [{ type }, cause] of misfitsIn(review.records.value, review.revision))
    process.stderr.write(`sitewalk: ${commandsPath}: ${type}: ${cause}\n`);
}

/** A list of commands, or a saved review. */
function parseWork(text: string): unknown[] | ReviewFile {
  if (looksLikeReview(text)) return readReviewFile(text);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError(`this is not JSON: ${messageOf(error)}`);
  }
  if (!Array.isArray(json)) throw new InputError('it must hold a JSON array of commands');
  return json as unknown[];
}
