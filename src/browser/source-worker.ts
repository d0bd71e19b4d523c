import { expose, transfer } from 'comlink';
import webIfcWasm from 'web-ifc/web-ifc.wasm?url';
import { buffersOf, type Body } from '../ifc/body';
import { fingerprint } from '../ifc/fingerprint';
import { takeIn, type IfcSource } from '../ifc/intake';
import { readOutline, type Outline } from '../ifc/outline';
import type { PropertyGroup } from '../ifc/properties/property-group';
import type { PropertyReader } from '../ifc/properties/property-reader';
import { writeIfc, type IfcEdits } from '../ifc/write/write-ifc';

// The meshers print pages of diagnostics. What matters of them is in the model's warnings.
for (const level of ['log', 'info', 'debug', 'warn'] as const) console[level] = () => undefined;

/** One file, read off the main thread. */
export class SourceReader {
  private bytes = new Uint8Array(0);
  private source!: IfcSource;
  private batches: AsyncIterator<Body[], undefined> | undefined;
  private properties: Promise<PropertyReader> | undefined;

  async open(file: Blob): Promise<void> {
    this.bytes = new Uint8Array(await file.arrayBuffer());
    this.source = takeIn(this.bytes);
  }

  async describe(): Promise<{ sha256: string; outline: Outline }> {
    const outline = readOutline(this.source);
    const { meshBodies } = await import('../ifc/meshing');
    this.batches = meshBodies(this.source, outline);
    return { sha256: await fingerprint(this.bytes), outline };
  }

  /** Undefined when all have been given. */
  async nextBodies(): Promise<Body[] | undefined> {
    const bodies = (await this.batches?.next())?.value;
    return bodies && transfer(bodies, buffersOf(bodies));
  }

  async propertiesOf(expressId: number): Promise<PropertyGroup[]> {
    this.properties ??= import('../ifc/properties/property-reader').then(({ PropertyReader }) =>
      PropertyReader.open(this.source, new URL(webIfcWasm, location.href).href),
    );
    return (await this.properties).groupsOf(expressId);
  }

  exportIfc(edits: IfcEdits): Uint8Array<ArrayBuffer> {
    const bytes = writeIfc(this.source, edits);
    return transfer(bytes, [bytes.buffer]);
  }
}

expose(new SourceReader());
