import type { OpenModel } from '../api/api';
import { openHeadless } from '../api/open-headless';
import { ModelLoader } from '../app/loading/model-loader';
import { fromFile, fromUrl } from '../app/loading/model-requests';
import { SourceThread } from '../app/workers/source-thread';
import { withFileName } from '../ifc/input-error';
import { modelKey } from '../model/model';

export const openModel: OpenModel = async (source, options = {}) => {
  const name = options.fileName ?? (source instanceof File ? source.name : undefined);
  const request =
    typeof source === 'string'
      ? fromUrl(source, undefined, name)
      : fromFile(new File([source as BlobPart], name ?? 'model.ifc'));
  const controller = new AbortController();
  const reader = new SourceThread();
  try {
    const outlined = await new ModelLoader().start(request, controller.signal, () => undefined);
    const loading = outlined.load(modelKey(outlined.facts.sha256), undefined);
    return await openHeadless(loading, reader.open(loading.file).query, options, () => reader.stop());
  } catch (error) {
    controller.abort(error);
    reader.stop();
    throw withFileName(request.fileName, error);
  }
};
