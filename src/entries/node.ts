import { basename } from 'node:path';
import type { OpenModel } from '../api/api';
import { openHeadless } from '../api/open-headless';
import { readSource, withFile } from '../cli/files';
import { IfcQueries } from '../ifc/ifc-queries';
import { meshModel } from '../ifc/meshing/mesh-model';
import { fingerprint } from '../ifc/source/fingerprint';
import { parseIfcSource } from '../ifc/source/parse-ifc-source';
import { openPreparedModel } from '../model/load-model';
import { startMesherThread } from '../server/models/meshers';

function fileNameOf(source: Parameters<OpenModel>[0]): string {
  if (typeof source === 'string') return basename(source);
  return source instanceof File ? source.name : 'model.ifc';
}

export const openModel: OpenModel = (source, options = {}) => {
  const fileName = options.fileName ?? fileNameOf(source);
  return withFile(fileName, async () => {
    const bytes =
      typeof source === 'string'
        ? (await readSource(source)).bytes
        : new Uint8Array(source instanceof Blob ? await source.arrayBuffer() : source);
    const reading = parseIfcSource(bytes);
    const prepared = await meshModel(() => reading, { start: startMesherThread });
    const { query } = new IfcQueries(() => reading, startMesherThread);
    return openHeadless(openPreparedModel(fileName, await fingerprint(bytes), prepared), query, options);
  });
};
