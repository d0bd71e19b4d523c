import { IfcAPI } from 'web-ifc';
import { InputError } from '../input-error';
import type { IfcSource } from '../source/parse-ifc-source';
import { plainBytes } from '../source/plain-bytes';
import { projectUnits, readUnit, type Unit } from '../units';
import { startWebIfc } from '../web-ifc';
import { formatValue, type Property } from './property-group';

/** An entity as web-ifc gives it: attributes by name. */
export type ParsedEntity = Readonly<Record<string, unknown>> & {
  readonly expressID: number;
  readonly type: number;
};

const REFERENCE = 5;
const UNIT_OF_MEASURE: [RegExp, string][] = [
  [/LENGTHMEASURE$/, 'LENGTHUNIT'],
  [/^IFCPOSITIVEPLANEANGLEMEASURE$/, 'PLANEANGLEUNIT'],
];

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** Typed access to web-ifc's untyped lines, with values formatted for people. */
export class EntityReader {
  private readonly units: Map<string, Unit>;

  private constructor(
    private readonly api: IfcAPI,
    private readonly model: number,
    private readonly source: IfcSource,
  ) {
    this.units = projectUnits(source.step);
  }

  static async open(source: IfcSource, wasmUrl?: string): Promise<EntityReader> {
    const api = await startWebIfc(new IfcAPI(), wasmUrl);
    const model = api.OpenModel(plainBytes(source));
    if (model < 0) throw new InputError('its properties cannot be read');
    return new EntityReader(api, model, source);
  }

  /** Undefined for a dangling reference, or a record that does not fit the schema. */
  entity(id: number): ParsedEntity | undefined {
    try {
      return this.api.GetLine(this.model, id) as ParsedEntity | undefined;
    } catch {
      return undefined;
    }
  }

  className(entity: ParsedEntity): string {
    return this.api.GetNameFromTypeCode(entity.type);
  }

  /** The record numbers that an attribute points at, whether it holds one reference or a list. */
  ids(attribute: unknown): number[] {
    if (Array.isArray(attribute)) return attribute.flatMap((entry) => this.ids(entry));
    if (!isObject(attribute)) return [];
    if (Array.isArray(attribute.value)) return this.ids(attribute.value);
    return attribute.type === REFERENCE && typeof attribute.value === 'number' ? [attribute.value] : [];
  }

  follow(attribute: unknown): ParsedEntity[] {
    return this.ids(attribute).flatMap((id) => this.entity(id) ?? []);
  }

  /** An attribute's value in words; empty if it is unset or a reference. */
  text(attribute: unknown, unitAttribute?: unknown): string {
    if (Array.isArray(attribute)) {
      return attribute
        .map((entry) => this.text(entry, unitAttribute))
        .filter(Boolean)
        .join(', ');
    }
    if (!isObject(attribute)) return typeof attribute === 'number' ? formatValue(attribute) : '';
    if (attribute.type === REFERENCE) return '';
    const { value, name } = attribute;
    if (Array.isArray(value)) return this.text(value);
    if (typeof value === 'boolean') return formatValue(value);
    if (typeof value === 'string') return value;
    if (typeof value !== 'number') return name === 'IFCLOGICAL' ? 'Unknown' : '';
    return formatValue(value, this.symbolOf(name, unitAttribute));
  }

  /** A single value as it is, for changing it. An unset one counts as empty text. */
  plain(attribute: unknown, unitAttribute?: unknown): Property['editable'] {
    const { value, name }: Record<string, unknown> = isObject(attribute) ? attribute : {};
    if (typeof value === 'number') return { value, unit: this.symbolOf(name, unitAttribute) };
    return { value: typeof value === 'boolean' ? value : this.text(attribute), unit: '' };
  }

  private symbolOf(measure: unknown, unitAttribute: unknown): string {
    const ownUnit = readUnit(this.source.step, this.source.step.record(this.ids(unitAttribute)[0]));
    return (ownUnit ?? this.unitOfMeasure(typeof measure === 'string' ? measure : ''))?.symbol ?? '';
  }

  private unitOfMeasure(measure: string): Unit | undefined {
    const special = UNIT_OF_MEASURE.find(([pattern]) => pattern.test(measure))?.[1];
    return this.units.get(special ?? measure.replace(/^IFC(.*)MEASURE$/, '$1UNIT'));
  }
}
