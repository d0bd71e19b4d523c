import type { RoomModel } from '../../features/collaboration';
import { itemAt } from '../../geometry/math/lists';
import { HttpError } from '../http-error';
import type { ServerServices } from '../services';

/** A room always has at least one model, and its review belongs to the first. */
export const firstModelOf = (models: readonly RoomModel[]): RoomModel => itemAt(models, 0);

export const haveSameFirstModel = (a: readonly RoomModel[], b: readonly RoomModel[]): boolean =>
  firstModelOf(a).sha256 === firstModelOf(b).sha256;

/** Starts to prepare each model for guests, and throws at one that has not been uploaded. */
export async function prepareUploadedModels(
  { models, workers }: Pick<ServerServices, 'models' | 'workers'>,
  roomModels: readonly RoomModel[],
): Promise<void> {
  for (const { sha256, fileName } of roomModels) {
    const { isComplete } = await models.uploadStatusOf(sha256);
    if (!isComplete) throw new HttpError(409, `${fileName} has not been uploaded`);
    // A guest hears of a failure on asking for the model's progress.
    await workers.prepare(sha256).catch(() => undefined);
  }
}
