import { withFileName } from '../../ifc/input-error';
import type { LoadedModel } from '../../model/model';
import type { ModelRequest } from './model-requests';

/** Throws if the models have nothing to show. The error names the first of them. */
export function refuseEmpty(models: readonly LoadedModel[]): void {
  const [first] = models;
  if (!first || models.some(({ solids }) => solids.length > 0)) return;
  const failedToMesh = first.missingElements.length > 0;
  throw withFileName(
    first.fileName,
    failedToMesh ? 'none of its elements could be meshed' : 'it holds no geometry that can be shown',
  );
}

/** Says what the person most needs to know about models that have just opened, if there is anything. */
export function notifyAboutOpenedModels(
  requests: readonly ModelRequest[],
  models: readonly LoadedModel[],
): string | undefined {
  const missing = models.reduce((sum, { missingElements }) => sum + missingElements.length, 0);
  if (missing > 0) return `Elements that could not be shown: ${missing}. The load report lists them.`;
  const copy = requests.find(({ isCopy }) => isCopy);
  return copy && `${copy.fileName} could not be fetched, so this is the copy from your last visit.`;
}
