import type { RoomModel } from '../../features/collaboration';
import { itemAt } from '../../geometry/math/lists';
import { modelKey } from '../../model/model';
import { HttpError } from '../http-error';
import type { ModelStore } from '../models/model-store';
import type { ModelWorkerPool } from '../models/model-worker-pool';

/** A room always has at least one model, and its review is in the first one's coordinates. */
export const firstModelOf = (models: readonly RoomModel[]): RoomModel => itemAt(models, 0);

export const keyOfRoomModel = ({ key, sha256 }: RoomModel): string => key ?? modelKey(sha256);

/** Two versions of one model count as the same. */
export const haveSameFirstModel = (a: readonly RoomModel[], b: readonly RoomModel[]): boolean =>
  keyOfRoomModel(firstModelOf(a)) === keyOfRoomModel(firstModelOf(b));

/** Starts to prepare each model for guests, and throws at one that has not been uploaded. */
export async function prepareUploadedModels(
  { models, workers }: { readonly models: ModelStore; readonly workers: ModelWorkerPool },
  roomModels: readonly RoomModel[],
): Promise<void> {
  for (const { sha256, fileName } of roomModels) {
    const { isComplete } = await models.uploadStatusOf(sha256);
    if (!isComplete) throw new HttpError(409, `${fileName} has not been uploaded`);
    // A guest hears of a failure on asking for the model's progress.
    await workers.prepare(sha256).catch(() => undefined);
  }
}
