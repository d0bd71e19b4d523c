import { basename } from 'node:path';
import { readSource, withFile } from '../cli/files';
import { fingerprint } from '../ifc/fingerprint';
import { takeIn } from '../ifc/intake';
import { meshModel } from '../ifc/meshing/mesh-model';
import { SourceAnswers } from '../ifc/source-answers';
import type { OpenModel } from '../library/api';
import { openHeadless } from '../library/open-headless';
import { arrivalOf } from '../model/load-model';
import { startMesherThread } from '../server/meshers';

export const openModel: OpenModel = (source, options = {}) => {
  const fileName =
    options.fileName ??
    (typeof source === 'string' ? basename(source) : source instanceof File ? source.name : 'model.ifc');
  return withFile(fileName, async () => {
    const bytes =
      typeof source === 'string'
        ? (await readSource(source)).bytes
        : new Uint8Array(source instanceof Blob ? await source.arrayBuffer() : source);
    const reading = takeIn(bytes);
    const prepared = await meshModel(() => reading, { start: startMesherThread });
    const { ask } = new SourceAnswers(() => reading, startMesherThread);
    return openHeadless(arrivalOf(fileName, await fingerprint(bytes), prepared), ask, options);
  });
};
