import type { Entities, EntityQuery, FileEntity } from './entities';
import type { StartMesher } from './meshing/mesher';
import type { PreparedBatch } from './prepared/batch';
import { PropertyColumns, type PropertyName } from './properties/property-columns';
import type { PropertyGroup, PropertyValue } from './properties/property-group';
import type { PropertyReader } from './properties/property-reader';
import type { RecutRequest } from './recut';
import { type IfcSource, takeInStep } from './source/parse-ifc-source';
import type { IfcEdits } from './write/write-ifc';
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

/** Asks about a file, wherever that is read: in a worker, or on a walkthrough's server. */
export type QueryIfc = <Name extends QueryName>(
  name: Name,
  ...details: Parameters<IfcQueries[Name]>
) => ReturnType<IfcQueries[Name]>;

/** All that is asked of a file after it has been meshed. Nothing is read before it is needed. */
export class IfcQueries {
  private source: Promise<IfcSource> | undefined;
  private properties: Promise<PropertyReader> | undefined;
  private finder: Promise<Entities> | undefined;
  private columns: PropertyColumns | undefined;

  /** @param webIfcWasm needed in a browser */
  constructor(
    private readonly read: () => Promise<IfcSource>,
    private readonly startMesher: StartMesher,
    private readonly webIfcWasm?: string,
  ) {}

  answer(name: QueryName, details: readonly unknown[]): Promise<unknown> {
    return (this[name] as (...given: readonly unknown[]) => Promise<unknown>)(...details);
  }

  readonly ask = ((name: QueryName, ...details: unknown[]) => this.answer(name, details)) as QueryIfc;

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

  async recut(request: RecutRequest): Promise<PreparedBatch[]> {
    return (await import('./recut')).recut(await this.readOnce(), request, { start: this.startMesher });
  }

  async entities(query: EntityQuery): Promise<FileEntity[]> {
    this.finder ??= Promise.all([this.readOnce(), import('./entities'), import('./schemas/dictionary')]).then(
      async ([source, { Entities }, { Dictionary }]) =>
        new Entities(source, await Dictionary.of(source.schema)),
    );
    return (await this.finder).find(query);
  }

  /** @param name of an archive, or of the file that a layer lies over */
  async exportModel(edits: IfcEdits, format: ModelFormat, name: string): Promise<Uint8Array<ArrayBuffer>> {
    const source = await this.readOnce();
    if (format === 'ifcx') return source.origin!.layerFor!(edits, name);
    const plain = (await import('./write/write-ifc')).writeIfc(source, edits);
    if (format === 'ifcjson')
      return (await import('./encodings/step-to-ifcjson')).stepToIfcJson(takeInStep(plain));
    return format === 'ifc' ? plain : zipIfc(name, plain);
  }

  private async readColumns(): Promise<PropertyColumns> {
    const { step } = await this.readOnce();
    return (this.columns ??= new PropertyColumns(step));
  }

  private readOnce(): Promise<IfcSource> {
    return (this.source ??= this.read());
  }
}
