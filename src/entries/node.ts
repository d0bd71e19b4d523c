import { basename } from 'node:path';
import type { OpenModel } from '../api/api';
import { openHeadless } from '../api/open-headless';
import { readSource, withFile } from '../cli/files';
import { IfcQueries } from '../ifc/ifc-queries';
import { meshModel } from '../ifc/meshing/mesh-model';
import { fingerprint } from '../ifc/source/fingerprint';
import { parseIfcSource } from '../ifc/source/parse-ifc-source';
import { arrivalOf } from '../model/load-model';
import { startMesherThread } from '../server/models/meshers';

export const openModel: OpenModel = (source, options = {}) => {
  const fileName =
    options.fileName ??
    (typeof source === 'string' ? basename(source) : source instanceof File ? source.name : 'model.ifc');
  return withFile(fileName, async () => {
    const bytes =
      typeof source === 'string'
        ? (await readSource(source)).bytes
        : new Uint8Array(source instanceof Blob ? await source.arrayBuffer() : source);
    const reading = parseIfcSource(bytes);
    const prepared = await meshModel(() => reading, { start: startMesherThread });
    const { ask } = new IfcQueries(() => reading, startMesherThread);
    return openHeadless(arrivalOf(fileName, await fingerprint(bytes), prepared), ask, options);
  });
};
