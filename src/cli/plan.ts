import { extname } from 'node:path';
import { parseArgs } from 'node:util';
import { createReviewDocument, REVIEW_REGISTRY } from '../features';
import { type Drawing, framingOfCut, framingOfStorey, projectView, writeDrawing } from '../features/drawings';
import { markupsIn } from '../features/markup';
import { DRAWING_FORMATS } from '../formats/write-pages';
import { project } from '../geometry/hidden-lines/project';
import type { Plane } from '../geometry/math/plane';
import { UP } from '../geometry/math/vector';
import { aboutFile, InputError } from '../ifc/input-error';
import type { LoadedModel, Storey } from '../model/model';
import { formatLevel } from '../model/text/format-quantity';
import { METRIC } from '../model/text/units';
import { Revision } from '../review/edits/revision';
import { Review } from '../review/review';
import { SceneState } from '../review/scene/scene-state';
import { readModel, withFile, writeOutput } from './files';
import { showProgress } from './progress';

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
  const format = DRAWING_FORMATS.find((each) => `.${each}` === extname(output).toLowerCase());
  if (!format) throw aboutFile(output, 'a plan is written as .dxf, .svg or .pdf');
  if (height !== undefined && !/^[+-]?(\d+\.?\d*|\.\d+)$/.test(height)) {
    throw new InputError(`--cut-height takes metres, such as 1.2, not ${JSON.stringify(height)}`);
  }
  const { model } = await readModel(path);
  const remark = (text: string) => process.stderr.write(`sitewalk: ${path}: ${text}\n`);
  const { bytes, isCut } = await withFile(path, async () => {
    const sceneState = new SceneState(new Revision([model]), new Map());
    const plane: Plane = { origin: [0, 0, Number(height)], normal: UP };
    if (storey === undefined && sceneState.cutWith(plane).length === 0)
      throw new InputError(`the cut at ${formatLevel(Number(height), METRIC)} meets nothing`);
    const framing =
      storey === undefined
        ? framingOfCut(sceneState, plane)
        : framingOfStorey(sceneState, storeyNamed(model, storey));
    const drawing: Drawing = {
      type: 'drawing',
      id: '',
      created: 0,
      name: storey ?? `Plan at ${height} m`,
      ...framing,
    };
    const surveyed = await projectView(sceneState, drawing, (job) =>
      Promise.resolve(project(job, (fraction) => showProgress(`Drawing: ${Math.round(100 * fraction)}%`))),
    );
    const records = new Review([model], createReviewDocument()).records.value;
    const sources = {
      records,
      markups: markupsIn(records, REVIEW_REGISTRY.definitions),
      models: [model],
      units: METRIC,
    };
    const loadFonts = async () => (await import('./fonts')).FONTS;
    return {
      bytes: await writeDrawing(format, { drawing, projectedView: surveyed }, sources, loadFonts),
      isCut: surveyed.cuts.length > 0,
    };
  }).finally(showProgress);
  await writeOutput(output, bytes, positionals);
  if (!isCut)
    remark(
      `the cut through ${JSON.stringify(storey)} meets nothing, so the plan has only what lies below it`,
    );
  if (model.leftOver.length > 0)
    remark(`elements that could not be meshed: ${model.leftOver.length}. "inspect" lists them`);
}

/** parseArgs takes a value that starts with a minus, such as a basement's height, only after an equals sign. */
function withValuesAttached(args: string[]): string[] {
  const takesValue = (arg: string | undefined) => arg === '--storey' || arg === '--cut-height';
  return args.flatMap((arg, i) => {
    if (takesValue(arg) && i + 1 < args.length) return `${arg}=${args[i + 1]}`;
    return takesValue(args[i - 1]) ? [] : arg;
  });
}

function storeyNamed({ storeys }: LoadedModel, name: string): Storey {
  const loosely = (text: string) => text.normalize().trim().toLowerCase();
  const found =
    storeys.find(({ element }) => element.name === name) ??
    storeys.find(({ element }) => loosely(element.name) === loosely(name));
  if (found) return found;
  const names = storeys.map(({ element }) => JSON.stringify(element.name)).join(', ');
  const help = names ? `Its storeys are ${names}` : 'It has none, so use --cut-height';
  throw new InputError(`no storey is named ${JSON.stringify(name)}. ${help}`);
}
