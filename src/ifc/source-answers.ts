import { readDrawingFacts, type DrawingFacts } from './drawing-facts';
import type { IfcSource } from './intake';
import type { StartMesher } from './meshing/mesher';
import type { PreparedBatch } from './prepared/batch';
import { PropertyColumns, type PropertyName } from './properties/property-columns';
import type { PropertyGroup, PropertyValue } from './properties/property-group';
import type { PropertyReader } from './properties/property-reader';
import { recut, type RecutRequest } from './recut';
import { writeIfc, type IfcEdits } from './write/write-ifc';
import { zipIfc } from './write/zip';

export const QUESTIONS = [
  'propertiesOf',
  'propertyNames',
  'propertyValues',
  'drawingFacts',
  'recut',
  'exportIfc',
] as const;
export type Question = (typeof QUESTIONS)[number];

/** Asks about a file, wherever that is read: in a worker, or on a walkthrough's server. */
export type Ask = <Name extends Question>(
  name: Name,
  ...details: Parameters<SourceAnswers[Name]>
) => ReturnType<SourceAnswers[Name]>;

/** All that is asked of a file after it has been meshed. Nothing is read before it is needed. */
export class SourceAnswers {
  private source: Promise<IfcSource> | undefined;
  private properties: Promise<PropertyReader> | undefined;
  private facts: DrawingFacts | undefined;
  private columns: PropertyColumns | undefined;

  /** @param webIfcWasm needed in a browser */
  constructor(
    private readonly read: () => Promise<IfcSource>,
    private readonly startMesher: StartMesher,
    private readonly webIfcWasm?: string,
  ) {}

  answer(name: Question, details: readonly unknown[]): Promise<unknown> {
    return (this[name] as (...given: readonly unknown[]) => Promise<unknown>)(...details);
  }

  async propertiesOf(expressId: number): Promise<PropertyGroup[]> {
    this.properties ??= import('./properties/property-reader').then(async ({ PropertyReader }) =>
      PropertyReader.open(await this.readOnce(), this.webIfcWasm),
    );
    return (await this.properties).groupsOf(expressId);
  }

  async propertyNames(): Promise<PropertyName[]> {
    return (await this.readColumns()).names;
  }

  async propertyValues(name: PropertyName): Promise<Map<number, PropertyValue>> {
    return (await this.readColumns()).valuesOf(name);
  }

  async drawingFacts(): Promise<DrawingFacts> {
    const { step } = await this.readOnce();
    return (this.facts ??= readDrawingFacts(step));
  }

  async recut(request: RecutRequest): Promise<PreparedBatch[]> {
    return recut(await this.readOnce(), request, { start: this.startMesher });
  }

  /** @param archiveName given for an .ifczip */
  async exportIfc(edits: IfcEdits, archiveName?: string): Promise<Uint8Array<ArrayBuffer>> {
    const plain = writeIfc(await this.readOnce(), edits);
    return archiveName === undefined ? plain : zipIfc(archiveName, plain);
  }

  private async readColumns(): Promise<PropertyColumns> {
    const { step } = await this.readOnce();
    return (this.columns ??= new PropertyColumns(step));
  }

  private readOnce(): Promise<IfcSource> {
    return (this.source ??= this.read());
  }
}
