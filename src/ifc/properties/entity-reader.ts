import { IfcAPI } from 'web-ifc';
import { InputError } from '../input-error';
import type { IfcSource } from '../source/ifc-source';
import { normalisedBytes } from '../source/normalised-bytes';
import { projectUnits, readUnit, type Unit } from '../units';
import { startWebIfc } from '../web-ifc';
import { formatPropertyValue, type Property } from './property-group';

/** An entity instance as web-ifc gives it, with its attributes by name. */
export type ParsedEntity = Readonly<Record<string, unknown>> & {
  readonly expressID: number;
  readonly type: number;
};

/** web-ifc gives an attribute this type if it is a reference. */
const REFERENCE = 5;
/** These measures are not named after their units. */
const UNIT_OF_MEASURE: [RegExp, string][] = [
  [/LENGTHMEASURE$/, 'LENGTHUNIT'],
  [/^IFCPOSITIVEPLANEANGLEMEASURE$/, 'PLANEANGLEUNIT'],
];

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** Gives typed access to web-ifc's untyped instances, and formats their values for people. */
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
    const model = api.OpenModel(normalisedBytes(source));
    if (model < 0) throw new InputError('its properties cannot be read');
    return new EntityReader(api, model, source);
  }

  /** Returns undefined for a dangling reference, or an instance that does not fit the schema. */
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

  /** Lists the ids in an attribute, whether it holds one reference or a list. */
  ids(attribute: unknown): number[] {
    if (Array.isArray(attribute)) return attribute.flatMap((entry) => this.ids(entry));
    if (!isObject(attribute)) return [];
    if (Array.isArray(attribute.value)) return this.ids(attribute.value);
    return attribute.type === REFERENCE && typeof attribute.value === 'number' ? [attribute.value] : [];
  }

  follow(attribute: unknown): ParsedEntity[] {
    return this.ids(attribute).flatMap((id) => this.entity(id) ?? []);
  }

  /** Formats an attribute's value. The text is empty if the attribute is unset or a reference. */
  text(attribute: unknown, unitAttribute?: unknown): string {
    if (Array.isArray(attribute)) {
      return attribute
        .map((entry) => this.text(entry, unitAttribute))
        .filter(Boolean)
        .join(', ');
    }
    if (!isObject(attribute)) return typeof attribute === 'number' ? formatPropertyValue(attribute) : '';
    if (attribute.type === REFERENCE) return '';
    const { value, name } = attribute;
    if (Array.isArray(value)) return this.text(value);
    if (typeof value === 'boolean') return formatPropertyValue(value);
    if (typeof value === 'string') return value;
    if (typeof value !== 'number') return name === 'IFCLOGICAL' ? 'Unknown' : '';
    return formatPropertyValue(value, this.unitSymbol(name, unitAttribute));
  }

  /** Gives a single value unformatted, so that it can be edited. An unset one counts as empty text. */
  editableValue(attribute: unknown, unitAttribute?: unknown): Property['editable'] {
    const { value, name }: Record<string, unknown> = isObject(attribute) ? attribute : {};
    if (typeof value === 'number') return { value, unit: this.unitSymbol(name, unitAttribute) };
    return { value: typeof value === 'boolean' ? value : this.text(attribute), unit: '' };
  }

  private unitSymbol(measure: unknown, unitAttribute: unknown): string {
    const ownUnit = readUnit(this.source.step, this.source.step.instance(this.ids(unitAttribute)[0]));
    return (ownUnit ?? this.unitOfMeasure(typeof measure === 'string' ? measure : ''))?.symbol ?? '';
  }

  private unitOfMeasure(measure: string): Unit | undefined {
    const special = UNIT_OF_MEASURE.find(([pattern]) => pattern.test(measure))?.[1];
    return this.units.get(special ?? measure.replace(/^IFC(.*)MEASURE$/, '$1UNIT'));
  }
}
