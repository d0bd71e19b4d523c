import type { RoomModel } from '../../features/collaboration';
import { ServerApi } from '../../features/collaboration/client';
import { LONGEST_NAME } from '../../review/values';
import type { ModelSource } from '../loading/model-loader';
import type { RoomSession } from './room-session';

/** The server is the one that served the page. */
export const serverApi = (key?: string): ServerApi => new ServerApi(new URL('.', location.href), key);

export const roomModelsOf = (sources: readonly ModelSource[]): RoomModel[] =>
  sources.map(({ model: { sha256, fileName, key } }) => ({
    sha256,
    fileName: fileName.slice(-LONGEST_NAME),
    key,
  }));

/** Sends the server the models that did not come from it. */
export async function uploadModels(
  sources: readonly ModelSource[],
  progress: RoomSession['progress'],
  signal: AbortSignal,
): Promise<void> {
  for (const { model, file, request } of sources.filter((source) => !source.request.served)) {
    const report = (fraction: number) => {
      progress.value = { text: `Sharing ${request.fileName}`, fraction };
    };
    await serverApi().upload(model.sha256, () => Promise.resolve(file), report, signal);
  }
}
