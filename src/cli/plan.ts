import { extname } from 'node:path';
import { parseArgs } from 'node:util';
import { createReviewDocument, REVIEW_REGISTRY } from '../features';
import {
  type Drawing,
  fitVolumeToCut,
  fitVolumeToStorey,
  projectView,
  writeDrawing,
} from '../features/drawings';
import { markupsIn } from '../features/markup';
import { DRAWING_FORMATS } from '../formats/write-pages';
import { projectHiddenLines } from '../geometry/hidden-lines/project';
import type { Plane } from '../geometry/math/plane';
import { UP } from '../geometry/math/vector';
import { InputError, withFileName } from '../ifc/input-error';
import type { LoadedModel, Storey } from '../model/model';
import { formatLevel } from '../model/text/format-quantity';
import { METRIC } from '../model/text/units';
import { Revision } from '../review/edits/revision';
import { Review } from '../review/review';
import { SceneState } from '../review/scene/scene-state';
import { readModel, withFile, writeOutput } from './files';
import { clearProgress, printMessage, showPercentage } from './terminal';

const OPTIONS = {
  storey: { type: 'string' },
  'cut-height': { type: 'string' },
  output: { type: 'string', short: 'o' },
} as const;

const DECIMAL_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)$/;

/** Says where the plan is cut. Exactly one of the two is given, as it was typed. */
interface CutOptions {
  readonly storey: string | undefined;
  readonly height: string | undefined;
}

export async function plan(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args: withValuesAttached(args),
    allowPositionals: true,
    options: OPTIONS,
  });
  const { storey, 'cut-height': height, output } = values;
  const [path] = positionals;
  const hasOneCut = (storey === undefined) !== (height === undefined);
  if (!path || positionals.length > 1 || !output || !hasOneCut) {
    throw new InputError('usage: sitewalk plan FILE (--storey NAME | --cut-height Z) -o OUT.dxf');
  }
  const format = DRAWING_FORMATS.find((known) => `.${known}` === extname(output).toLowerCase());
  if (!format) throw withFileName(output, 'a plan is written as .dxf, .svg or .pdf');
  if (height !== undefined && !DECIMAL_NUMBER.test(height)) {
    throw new InputError(`--cut-height takes metres, such as 1.2, not ${JSON.stringify(height)}`);
  }

  const { model } = await readModel(path);
  const draw = () => drawPlan(model, { storey, height }, format);
  const { bytes, cutsAnything } = await withFile(path, draw).finally(clearProgress);
  await writeOutput(output, bytes, positionals);

  const warn = (text: string) => printMessage(`${path}: ${text}`);
  if (!cutsAnything) {
    warn(`the cut through ${JSON.stringify(storey)} meets nothing, so the plan has only what lies below it`);
  }
  if (model.missingElements.length > 0) {
    warn(`elements that could not be meshed: ${model.missingElements.length}. "inspect" lists them`);
  }
}

async function drawPlan(
  model: LoadedModel,
  cut: CutOptions,
  format: (typeof DRAWING_FORMATS)[number],
): Promise<{ bytes: Uint8Array; cutsAnything: boolean }> {
  const sceneState = new SceneState(new Revision([model]), new Map());
  const drawing = planDrawingFor(sceneState, model, cut);
  const onProgress = (fraction: number) => showPercentage('Drawing', fraction);
  const projectedView = await projectView(sceneState, drawing, (job) =>
    Promise.resolve(projectHiddenLines(job, onProgress)),
  );
  // A new review starts with the markup that an earlier export left in the file.
  const records = new Review([model], createReviewDocument()).records.value;
  const markups = markupsIn(records, sceneState.revision, REVIEW_REGISTRY.definitions);
  const sources = { records, markups, models: [model], units: METRIC };
  const bytes = await writeDrawing(format, { drawing, projectedView }, sources, loadFonts);
  return { bytes, cutsAnything: projectedView.cuts.length > 0 };
}

function planDrawingFor(sceneState: SceneState, model: LoadedModel, { storey, height }: CutOptions): Drawing {
  const header = { type: 'drawing', id: '', created: 0 } as const;
  if (storey !== undefined) {
    return { ...header, name: storey, ...fitVolumeToStorey(sceneState, storeyNamed(model, storey)) };
  }
  const z = Number(height);
  const plane: Plane = { origin: [0, 0, z], normal: UP };
  if (sceneState.cutWith(plane).length === 0) {
    throw new InputError(`the cut at ${formatLevel(z, METRIC)} meets nothing`);
  }
  return { ...header, name: `Plan at ${height} m`, ...fitVolumeToCut(sceneState, plane) };
}

async function loadFonts() {
  const { FONTS } = await import('./fonts');
  return FONTS;
}

/** parseArgs takes a value that starts with a minus, such as a basement's height, only after an equals sign. */
function withValuesAttached(args: string[]): string[] {
  const takesValue = (arg: string | undefined) => arg === '--storey' || arg === '--cut-height';
  return args.flatMap((arg, i) => {
    if (takesValue(arg) && i + 1 < args.length) return `${arg}=${args[i + 1]}`;
    return takesValue(args[i - 1]) ? [] : arg;
  });
}

/** An exact match comes first. Failing that, case and surrounding spaces do not count. */
function storeyNamed({ storeys }: LoadedModel, name: string): Storey {
  const normalised = (text: string) => text.normalize().trim().toLowerCase();
  const storey =
    storeys.find(({ element }) => element.name === name) ??
    storeys.find(({ element }) => normalised(element.name) === normalised(name));
  if (storey) return storey;
  const names = storeys.map(({ element }) => JSON.stringify(element.name)).join(', ');
  const hint = names ? `Its storeys are ${names}` : 'It has none, so use --cut-height';
  throw new InputError(`no storey is named ${JSON.stringify(name)}. ${hint}`);
}
