import { zipSync } from 'fflate';

/** Makes an .ifczip, which holds the one file under the archive's own name. */
export function zipIfc(archiveName: string, bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const stem = archiveName.replace(/\.[^.]*$/, '');
  return zipSync({ [`${stem}.ifc`]: bytes }, { level: 4 });
}
