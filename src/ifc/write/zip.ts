import { zipSync } from 'fflate';

/** An .ifczip: an archive that holds the one file, under the archive's own name. */
export const zipIfc = (archiveName: string, bytes: Uint8Array): Uint8Array<ArrayBuffer> =>
  zipSync({ [`${archiveName.replace(/\.[^.]*$/, '')}.ifc`]: bytes }, { level: 4 });
