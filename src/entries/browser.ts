import { ModelLoader } from '../browser/model-loader';
import { fromFile, fromUrl } from '../browser/model-requests';
import { SourceThread } from '../browser/source-thread';
import { aboutFile } from '../ifc/input-error';
import type { OpenModel } from '../library/api';
import { openHeadless } from '../library/open-headless';

export const openModel: OpenModel = async (source, options = {}) => {
  const name = options.fileName ?? (source instanceof File ? source.name : undefined);
  const request =
    typeof source === 'string'
      ? fromUrl(source, undefined, name)
      : fromFile(new File([source as BlobPart], name ?? 'model.ifc'));
  const controller = new AbortController();
  const reader = new SourceThread();
  try {
    const loading = await new ModelLoader().start(request, undefined, controller.signal, () => undefined);
    return await openHeadless(loading, reader.open(loading.file).ask, options, () => reader.stop());
  } catch (error) {
    controller.abort(error);
    reader.stop();
    throw aboutFile(request.fileName, error);
  }
};
