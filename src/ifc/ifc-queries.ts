import type { EntityFinder, EntityQuery, FileEntity } from './entities';
import type { StartMesher } from './meshing/mesher';
import type { PreparedBatch } from './prepared/batch';
import { PropertyColumns, type PropertyName } from './properties/property-columns';
import type { PropertyGroup, PropertyValue } from './properties/property-group';
import type { PropertyReader } from './properties/property-reader';
import type { RecutRequest } from './recut';
import type { IfcSource } from './source/ifc-source';
import { parseStepSource } from './source/parse-step-source';
import type { IfcEdits } from './write/edits';
import { zipIfc } from './write/zip';

export const QUERY_NAMES = [
  'propertiesOf',
  'propertyNames',
  'propertyValues',
  'recut',
  'entities',
  'exportModel',
] as const;
export type QueryName = (typeof QUERY_NAMES)[number];

export const MODEL_FORMATS = ['ifc', 'ifczip', 'ifcx', 'ifcjson'] as const;
export type ModelFormat = (typeof MODEL_FORMATS)[number];

/** Runs a query on a file, wherever that is read: in a worker, or on a walkthrough's server. */
export type QueryIfc = <Name extends QueryName>(
  name: Name,
  ...args: Parameters<IfcQueries[Name]>
) => ReturnType<IfcQueries[Name]>;

/** Answers the queries that are put to a file after it has been meshed. Nothing is read before it is needed. */
export class IfcQueries {
  private source: Promise<IfcSource> | undefined;
  private propertyReader: Promise<PropertyReader> | undefined;
  private entityFinder: Promise<EntityFinder> | undefined;
  private columns: PropertyColumns | undefined;

  /** @param webIfcWasm the URL of web-ifc's WASM file, which only a browser needs */
  constructor(
    private readonly readSource: () => Promise<IfcSource>,
    private readonly startMesher: StartMesher,
    private readonly webIfcWasm?: string,
  ) {}

  answer(name: QueryName, args: readonly unknown[]): Promise<unknown> {
    return (this[name] as (...given: readonly unknown[]) => Promise<unknown>)(...args);
  }

  readonly query = ((name: QueryName, ...args: unknown[]) => this.answer(name, args)) as QueryIfc;

  async propertiesOf(expressId: number): Promise<PropertyGroup[]> {
    this.propertyReader ??= this.openPropertyReader();
    const reader = await this.propertyReader;
    return reader.groupsOf(expressId);
  }

  async propertyNames(): Promise<PropertyName[]> {
    const columns = await this.readColumns();
    return columns.names;
  }

  async propertyValues(name: PropertyName): Promise<Map<number, PropertyValue>> {
    const columns = await this.readColumns();
    return columns.valuesOf(name);
  }

  async recut(request: RecutRequest): Promise<PreparedBatch[]> {
    const { recut } = await import('./recut');
    return recut(await this.readOnce(), request, { start: this.startMesher });
  }

  async entities(query: EntityQuery): Promise<FileEntity[]> {
    this.entityFinder ??= this.openEntityFinder();
    const finder = await this.entityFinder;
    return finder.find(query);
  }

  /** @param name the name of the archive, or of the file that an IFCX layer imports */
  async exportModel(edits: IfcEdits, format: ModelFormat, name: string): Promise<Uint8Array<ArrayBuffer>> {
    const source = await this.readOnce();
    if (format === 'ifcx') {
      if (!source.conversion?.writeLayer) throw new Error('Only an IFCX model can be exported as a layer.');
      return source.conversion.writeLayer(edits, name);
    }
    const { writeIfc } = await import('./write/write-ifc');
    const stepBytes = writeIfc(source, edits);
    if (format === 'ifcjson') {
      const { stepToIfcJson } = await import('./encodings/step-to-ifcjson');
      return stepToIfcJson(parseStepSource(stepBytes));
    }
    return format === 'ifc' ? stepBytes : zipIfc(name, stepBytes);
  }

  private async openPropertyReader(): Promise<PropertyReader> {
    const { PropertyReader } = await import('./properties/property-reader');
    return PropertyReader.open(await this.readOnce(), this.webIfcWasm);
  }

  private async openEntityFinder(): Promise<EntityFinder> {
    const [source, { EntityFinder }, { SchemaDictionary }] = await Promise.all([
      this.readOnce(),
      import('./entities'),
      import('./schemas/dictionary'),
    ]);
    return new EntityFinder(source, await SchemaDictionary.of(source.schema));
  }

  private async readColumns(): Promise<PropertyColumns> {
    const { step } = await this.readOnce();
    this.columns ??= new PropertyColumns(step);
    return this.columns;
  }

  private readOnce(): Promise<IfcSource> {
    this.source ??= this.readSource();
    return this.source;
  }
}
