import { readFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { parseArgs } from 'node:util';
import { createReviewDocument, REVIEW_REGISTRY } from '../features';
import { writeGlb } from '../formats/gltf/write-glb';
import { exportModel } from '../formats/ifc/export-model';
import { derivedGlobalId } from '../ifc/global-id';
import { IfcQueries, MODEL_FORMATS } from '../ifc/ifc-queries';
import { InputError, messageOf } from '../ifc/input-error';
import { decodeText } from '../ifc/source/text-file';
import { findStaleEdits } from '../review/edits/stale-edits';
import { Review } from '../review/review';
import { Recuts } from '../review/scene/recuts';
import { SceneState } from '../review/scene/scene-state';
import {
  looksLikeReview,
  openReviewFile,
  readReviewFile,
  type ReviewFile,
} from '../review/storage/review-file';
import { LONGEST_NAME } from '../review/values';
import { startMesherThread } from '../server/models/meshers';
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
  const review = new Review([model], createReviewDocument());
  review.author.value = values.author?.trim().slice(0, LONGEST_NAME) ?? '';
  if (!Array.isArray(work)) openReviewFile(review, work);
  for (const [index, command] of (Array.isArray(work) ? work : []).entries()) {
    // The same commands on the same file give the same GlobalIds, so that a later list can name what this one adds.
    review.newId = () => derivedGlobalId(`${model.sha256} ${index} ${JSON.stringify(command)}`);
    await withFile(`${commandsPath}: command ${index + 1}`, () => review.run(command));
  }
  const ending = extname(values.output)
    .toLowerCase()
    .slice(1)
    .replace(/^json$/, 'ifcjson');
  const { ask } = new IfcQueries(() => Promise.resolve(source), startMesherThread);
  const bytes = await withFile(path, async () => {
    if (ending !== 'glb')
      return exportModel(ask, review, model, MODEL_FORMATS.find((format) => format === ending) ?? 'ifc', {
        archive: basename(values.output!),
      });
    const recuts = new Recuts(
      (_, request) => ask('recut', request),
      (_, cause) => process.stderr.write(`sitewalk: ${path}: ${messageOf(cause)}\n`),
    );
    recuts.prepare(review.revision);
    await recuts.done;
    const sceneState = new SceneState(
      review.revision,
      review.records.value,
      recuts.bodiesFor(review.revision),
    );
    return writeGlb(sceneState, sceneState.visibleSolids());
  });
  await writeOutput(values.output, bytes, positionals);
  for (const [{ type }, cause] of findStaleEdits(review.records.value, review.revision))
    process.stderr.write(`sitewalk: ${commandsPath}: ${type}: ${cause}\n`);
}

/** A list of commands, or a saved review. */
function parseWork(text: string): unknown[] | ReviewFile {
  if (looksLikeReview(text)) return readReviewFile(text, REVIEW_REGISTRY);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError(`this is not JSON: ${messageOf(error)}`);
  }
  if (!Array.isArray(json)) throw new InputError('it must hold a JSON array of commands');
  return json as unknown[];
}
