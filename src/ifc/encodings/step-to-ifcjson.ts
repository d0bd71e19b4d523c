import { derivedUuid, uuidOf } from '../global-id';
import { IfcRoot } from '../schemas/attribute-indices';
import { type EntityClass, SchemaDictionary, type ValueKind } from '../schemas/dictionary';
import type { IfcSource } from '../source/ifc-source';
import { requireInstance } from '../step/entity-instance';
import { referencesIn } from '../step/references';
import type { StepFile } from '../step/step-file';
import { asEnumeration, asText, isList, type StepValue } from '../step/values';
import { encodeJsonWithData } from './json';

/** By the format's custom, instances of these classes always stand at the top level, with an id. */
const TOP_LEVEL_CLASSES = [
  'IfcRoot',
  'IfcShapeRepresentation',
  'IfcOwnerHistory',
  'IfcGeometricRepresentationContext',
];
const DEEPEST_NESTING = 24;
/** An instance that refers to nothing and is shorter than this is repeated wherever it is used. In bytes. */
const SMALL_INSTANCE = 120;
const LOGICAL_VALUES: Record<string, boolean | string> = { T: true, F: false, U: 'UNKNOWN' };

/** Writes ifcJSON 0.0.1. An instance is nested where it is used, unless that would repeat it or lose it. */
export async function stepToIfcJson({ step, schema }: IfcSource): Promise<Uint8Array<ArrayBuffer>> {
  const entries = new IfcJsonWriter(step, await SchemaDictionary.of(schema)).write();
  const header = {
    type: 'ifcJSON',
    version: '0.0.1',
    schemaIdentifier: schema,
    originatingSystem: 'Sitewalk',
  };
  return encodeJsonWithData(header, entries);
}

const toCamelCase = (name: string) => name.charAt(0).toLowerCase() + name.slice(1);

class IfcJsonWriter {
  /** The UUID of each instance that stands at the top level. */
  private readonly topLevel = new Map<number, string>();
  private readonly usedUuids = new Set<string>();

  constructor(
    private readonly step: StepFile,
    private readonly dictionary: SchemaDictionary,
  ) {}

  /** Returns the JSON of each top-level instance. */
  write(): string[] {
    const { step } = this;
    const ids = step.typeNames
      .filter((type) => this.dictionary.classNamed(type))
      .flatMap((type) => step.idsOfType(type))
      .sort((a, b) => a - b);
    const useCounts = new Map<number, number>();
    for (const id of ids) {
      for (const used of this.referencesOf(id)) useCounts.set(used, (useCounts.get(used) ?? 0) + 1);
    }
    for (const id of ids) {
      if (this.belongsAtTopLevel(id, useCounts.get(id) ?? 0)) this.moveToTopLevel(id);
    }
    const entries: string[] = [];
    // A map's iterator also reaches what is moved to the top level on the way.
    for (const id of this.topLevel.keys()) entries.push(JSON.stringify(this.convertInstance(id, 0)));
    return entries;
  }

  private referencesOf(id: number): number[] {
    return referencesIn(this.step.bytes, this.step.startOf(id));
  }

  private classOf(id: number): EntityClass {
    return this.dictionary.requireClass(this.step.typeOf(id));
  }

  private belongsAtTopLevel(id: number, useCount: number): boolean {
    const { lineage } = this.classOf(id);
    if (useCount === 0 || TOP_LEVEL_CLASSES.some((name) => lineage.includes(name))) return true;
    return useCount > 1 && !this.isSmall(id);
  }

  private isSmall(id: number): boolean {
    if (this.referencesOf(id).length > 0) return false;
    const { start, end } = requireInstance(this.step, id);
    return end - start < SMALL_INSTANCE;
  }

  private moveToTopLevel(id: number): void {
    const isRooted = this.classOf(id).lineage.includes('IfcRoot');
    const ownUuid = isRooted ? uuidOf(asText(this.step.instance(id)?.values[IfcRoot.GlobalId])) : undefined;
    const uuid = ownUuid && !this.usedUuids.has(ownUuid) ? ownUuid : derivedUuid(`record ${id}`);
    this.topLevel.set(id, uuid);
    this.usedUuids.add(uuid);
  }

  private convertInstance(id: number, depth: number): object {
    const { name: type, attributes } = this.classOf(id);
    const values = this.step.instance(id)?.values ?? [];
    const fields = attributes.map(
      ({ name, kind }, index) => [toCamelCase(name), this.convertValue(values[index], kind, depth)] as const,
    );
    return { type, ...Object.fromEntries(fields), globalId: this.topLevel.get(id) };
  }

  /** Returns undefined for a value that is left out. */
  private convertValue(value: StepValue | undefined, kind: ValueKind, depth: number): unknown {
    if (value === null || value === undefined || kind === 'derived') return undefined;
    if (typeof value !== 'object') return value;
    if (isList(value))
      return value
        .map((entry) => this.convertValue(entry, kind, depth))
        .filter((entry) => entry !== undefined);
    if ('token' in value)
      return kind === 'truth'
        ? LOGICAL_VALUES[asEnumeration(value)]
        : asEnumeration(value).replaceAll('"', '');
    if ('ref' in value) return this.convertReference(value.ref, depth);
    const type = this.dictionary.typeNamed(value.type);
    return type && { type: type.name, value: this.convertValue(value.value, type.kind, depth) };
  }

  private convertReference(id: number, depth: number): object | undefined {
    const type = this.dictionary.classNamed(this.step.typeOf(id))?.name;
    if (!type) return undefined;
    if (depth > DEEPEST_NESTING && !this.topLevel.has(id)) this.moveToTopLevel(id);
    const ref = this.topLevel.get(id);
    return ref === undefined ? this.convertInstance(id, depth + 1) : { type, ref };
  }
}
