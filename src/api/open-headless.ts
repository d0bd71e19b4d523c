import { createReviewDocument } from '../features';
import type { QueryIfc } from '../ifc/ifc-queries';
import type { PreparedBatch } from '../ifc/prepared/batch';
import { Workspace } from '../interaction/workspace';
import type { LoadedModel } from '../model/model';
import type { OpenModel, OpenOptions } from './api';
import { Plugins } from './plugins';
import { ScriptedModel } from './scripted-model';

/** A model whose bodies are still to come, from wherever it is meshed. */
export interface StreamingModel {
  readonly model: LoadedModel;
  readonly stream: (take: (batch: PreparedBatch) => void) => Promise<void>;
}

/** Streams a model into its workspace, with the plugins' meshers and hooks. `onBatch` is called after each batch. */
export async function streamIntoWorkspace(
  { model, stream }: StreamingModel,
  parts: { workspace: Workspace; scripted: ScriptedModel; plugins: Plugins },
  onBatch?: (batch: PreparedBatch) => void,
): Promise<void> {
  const { workspace, scripted, plugins } = parts;
  const announce = (elements: ReturnType<LoadedModel['addBodies']>) => {
    workspace.scene.addLoaded(elements);
    if (elements.length > 0)
      void plugins.tellAll((plugin) => plugin.batchMeshed?.(elements.map(({ id }) => id)));
  };
  announce(model.addBodies(await ScriptedModel.bodiesFromPlugins(scripted)));
  await stream((batch) => {
    announce(model.addBatch(batch));
    onBatch?.(batch);
  });
}

/** Opens a model with a review and no view, for both library entries. `stop` ends whatever reads the file. */
export async function openHeadless(
  streaming: StreamingModel,
  ask: QueryIfc,
  options: OpenOptions,
  stop?: () => void,
): ReturnType<OpenModel> {
  const { plugins: given = [], onProblem = (text) => console.error(text) } = options;
  const workspace = new Workspace([streaming.model], createReviewDocument(), {
    recut: (_, request) => ask('recut', request),
    propertyNames: () => ask('propertyNames'),
    propertyValues: (_, name) => ask('propertyValues', name),
    notify: onProblem,
  });
  const plugins = new Plugins(onProblem);
  for (const plugin of given) plugins.use(plugin);
  const scripted = new ScriptedModel(streaming.model, workspace, ask, plugins);
  await streamIntoWorkspace(streaming, { workspace, scripted, plugins });
  workspace.scene.showLoaded();
  workspace.scene.isLoaded.value = true;
  await plugins.tellAll((plugin) => plugin.modelOpened?.(scripted, undefined));
  function dispose(): void {
    plugins.dispose();
    workspace.close();
    stop?.();
  }
  return Object.assign(scripted, { dispose });
}
