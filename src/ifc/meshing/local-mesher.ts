import { quietly } from '../quietly';
import type { Mesher, MesherName, RawBatch } from './mesher';

/** A mesher on the calling thread. Its library is loaded only now, since most files never need the second. */
export class LocalMesher implements Mesher {
  private mesher: Promise<Mesher> | undefined;

  /** @param webIfcWasm needed in a browser */
  constructor(private readonly webIfcWasm?: string) {}

  start(name: MesherName): this {
    // A mesher that is only warming up may never be asked for anything, and must then fail unheard.
    this.mesher = quietly<Mesher>(
      name === 'web-ifc'
        ? import('./web-ifc-mesher').then(({ WebIfcMesher }) => new WebIfcMesher(this.webIfcWasm))
        : import('./ifc-lite-mesher').then(({ IfcLiteMesher }) => new IfcLiteMesher()),
    );
    return this;
  }

  async open(file: Uint8Array | Blob): Promise<void> {
    await (await this.mesher!).open(file);
  }

  async mesh(expressIds: readonly number[]): Promise<RawBatch> {
    return (await this.mesher!).mesh(expressIds);
  }

  close(): void {
    // After a crash, the library may not even be able to close.
    this.mesher?.then((mesher) => mesher.close()).catch(() => undefined);
  }
}
