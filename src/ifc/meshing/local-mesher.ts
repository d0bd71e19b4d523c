import { markHandled } from '../mark-handled';
import type { Mesher, MesherName, RawBatch } from './mesher';

/**
 * A mesher on the calling thread. Its library is loaded when it starts, since most files never need ifc-lite.
 */
export class LocalMesher implements Mesher {
  private mesher: Promise<Mesher> | undefined;

  /** @param webIfcWasm the URL of web-ifc's WASM file, which only a browser needs */
  constructor(private readonly webIfcWasm?: string) {}

  start(name: MesherName): this {
    // A mesher that is only warming up may never be asked for anything, and must then fail silently.
    this.mesher = markHandled(this.load(name));
    return this;
  }

  async open(file: Uint8Array | Blob): Promise<void> {
    const mesher = await this.loaded();
    await mesher.open(file);
  }

  async mesh(expressIds: readonly number[]): Promise<RawBatch> {
    const mesher = await this.loaded();
    return mesher.mesh(expressIds);
  }

  close(): void {
    // After a crash, the library may not even be able to close.
    this.mesher?.then((mesher) => mesher.close()).catch(() => undefined);
  }

  private async load(name: MesherName): Promise<Mesher> {
    if (name === 'web-ifc') {
      const { WebIfcMesher } = await import('./web-ifc-mesher');
      return new WebIfcMesher(this.webIfcWasm);
    }
    const { IfcLiteMesher } = await import('./ifc-lite-mesher');
    return new IfcLiteMesher();
  }

  private loaded(): Promise<Mesher> {
    if (!this.mesher) throw new Error('The mesher has not been started.');
    return this.mesher;
  }
}
