import { readFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { parseArgs } from 'node:util';
import { createReviewDocument, REVIEW_REGISTRY } from '../features';
import { writeGlb } from '../formats/gltf/write-glb';
import { exportModel } from '../formats/ifc/export-model';
import { derivedGlobalId } from '../ifc/global-id';
import { IfcQueries, MODEL_FORMATS, type QueryIfc } from '../ifc/ifc-queries';
import { InputError, messageOf } from '../ifc/input-error';
import { decodeText } from '../ifc/source/text-file';
import type { LoadedModel } from '../model/model';
import { findStaleEdits } from '../review/edits/stale-edits';
import { Review } from '../review/review';
import { RecutCache } from '../review/scene/recuts';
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
import { printMessage } from './terminal';

const OPTIONS = { output: { type: 'string', short: 'o' }, author: { type: 'string' } } as const;

export async function apply(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  const { output, author = '' } = values;
  const [modelPath, commandsPath] = positionals;
  if (!modelPath || !commandsPath || positionals.length > 2 || !output) {
    throw new InputError('usage: sitewalk apply FILE COMMANDS.json -o OUT.ifc [--author NAME]');
  }
  const commandsOrReview = await withFile(commandsPath, () => readCommandsOrReview(commandsPath));
  const { model, source } = await readModel(modelPath);
  const review = new Review([model], createReviewDocument());
  review.author.value = author.trim().slice(0, LONGEST_NAME);
  if (Array.isArray(commandsOrReview)) await runCommands(review, model, commandsOrReview, commandsPath);
  else openReviewFile(review, commandsOrReview);

  const { query } = new IfcQueries(() => Promise.resolve(source), startMesherThread);
  const extension = extname(output).toLowerCase().slice(1);
  const bytes = await withFile(modelPath, () =>
    extension === 'glb'
      ? exportGlb(query, review, modelPath)
      : exportModel(query, review, model, ifcFormatFor(extension), { archive: basename(output) }),
  );
  await writeOutput(output, bytes, positionals);
  for (const [{ type }, cause] of findStaleEdits(review.records.value, review.revision)) {
    printMessage(`${commandsPath}: ${type}: ${cause}`);
  }
}

async function readCommandsOrReview(path: string): Promise<unknown[] | ReviewFile> {
  const text = decodeText(await readFile(path));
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

async function runCommands(
  review: Review,
  model: LoadedModel,
  commands: readonly unknown[],
  commandsPath: string,
): Promise<void> {
  for (const [index, command] of commands.entries()) {
    // The same commands on the same file give the same GlobalIds, so that a later list can name what this one adds.
    review.newId = () => derivedGlobalId(`${model.sha256} ${index} ${JSON.stringify(command)}`);
    await withFile(`${commandsPath}: command ${index + 1}`, () => review.run(command));
  }
}

function ifcFormatFor(extension: string): (typeof MODEL_FORMATS)[number] {
  if (extension === 'json') return 'ifcjson';
  return MODEL_FORMATS.find((format) => format === extension) ?? 'ifc';
}

async function exportGlb(queryIfc: QueryIfc, review: Review, modelPath: string): Promise<Uint8Array> {
  const recuts = new RecutCache(
    (_, request) => queryIfc('recut', request),
    (_, cause) => printMessage(`${modelPath}: ${messageOf(cause)}`),
  );
  recuts.prepare(review.revision);
  await recuts.done;
  const sceneState = new SceneState(review.revision, review.records.value, recuts.bodiesFor(review.revision));
  return writeGlb(sceneState, sceneState.visibleSolids());
}
