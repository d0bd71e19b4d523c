import {
  IfcConversionBasedUnit,
  IfcMeasureWithUnit,
  IfcNamedUnit,
  IfcProject,
  IfcSIUnit,
  IfcUnitAssignment,
} from './schemas/attribute-indices';
import { type EntityInstance, follow } from './step/entity-instance';
import type { StepFile } from './step/step-file';
import { asEnumeration, asId, asIds, asNumber, asText } from './step/values';

export interface Unit {
  readonly symbol: string;
  /** Its size in the SI unit, such as metres for a length. */
  readonly size: number;
}

const PREFIXES: Record<string, [symbol: string, factor: number]> = {
  GIGA: ['G', 1e9],
  MEGA: ['M', 1e6],
  KILO: ['k', 1e3],
  HECTO: ['h', 1e2],
  DECA: ['da', 10],
  DECI: ['d', 0.1],
  CENTI: ['c', 1e-2],
  MILLI: ['m', 1e-3],
  MICRO: ['µ', 1e-6],
  NANO: ['n', 1e-9],
};

const SYMBOLS: Record<string, string> = {
  METRE: 'm',
  SQUARE_METRE: 'm²',
  CUBIC_METRE: 'm³',
  GRAM: 'g',
  SECOND: 's',
  RADIAN: 'rad',
  DEGREE: '°',
  DEGREE_CELSIUS: '°C',
  KELVIN: 'K',
  WATT: 'W',
  VOLT: 'V',
  AMPERE: 'A',
  HERTZ: 'Hz',
  NEWTON: 'N',
  PASCAL: 'Pa',
  JOULE: 'J',
  LUMEN: 'lm',
  LUX: 'lx',
  FOOT: 'ft',
  SQUARE_FOOT: 'ft²',
  CUBIC_FOOT: 'ft³',
  INCH: 'in',
  SQUARE_INCH: 'in²',
  CUBIC_INCH: 'in³',
};

/** A prefix applies to the metre, before that is squared or cubed. */
const POWERS: Record<string, number> = { SQUARE_METRE: 2, CUBIC_METRE: 3 };
/** This guards against units that are defined in terms of each other. */
const DEEPEST_CONVERSION = 4;

const symbolFor = (name: string) => SYMBOLS[name.toUpperCase().replace(' ', '_')] ?? name.toLowerCase();

/** Reads the project's units, by IfcUnitEnum name such as `LENGTHUNIT`. */
export function projectUnits(step: StepFile): Map<string, Unit> {
  const project = step.firstOfType('IfcProject');
  const assignmentId =
    asId(project?.values[IfcProject.UnitsInContext]) ?? step.idsOfType('IfcUnitAssignment')[0];
  const units = new Map<string, Unit>();
  for (const id of asIds(step.instance(assignmentId)?.values[IfcUnitAssignment.Units])) {
    const instance = step.instance(id);
    const unit = readUnit(step, instance);
    const unitType = asEnumeration(instance?.values[IfcNamedUnit.UnitType]);
    if (unit && !units.has(unitType)) units.set(unitType, unit);
  }
  return units;
}

export const metresPerUnit = (step: StepFile): number => projectUnits(step).get('LENGTHUNIT')?.size ?? 1;

export function readUnit(step: StepFile, unit: EntityInstance | undefined, depth = 0): Unit | undefined {
  if (unit?.type === 'IFCSIUNIT') {
    const [prefix, factor] = PREFIXES[asEnumeration(unit.values[IfcSIUnit.Prefix])] ?? ['', 1];
    const name = asEnumeration(unit.values[IfcSIUnit.Name]);
    return { symbol: prefix + symbolFor(name), size: factor ** (POWERS[name] ?? 1) };
  }
  if (!unit?.type.startsWith('IFCCONVERSIONBASEDUNIT') || depth > DEEPEST_CONVERSION) return undefined;
  const conversion = follow(step, unit, IfcConversionBasedUnit.ConversionFactor);
  const base = readUnit(step, follow(step, conversion, IfcMeasureWithUnit.UnitComponent), depth + 1);
  const factor = asNumber(conversion?.values[IfcMeasureWithUnit.ValueComponent]) ?? 1;
  const size = factor * (base?.size ?? 1);
  const name = asText(unit.values[IfcConversionBasedUnit.Name]);
  return size > 0 ? { symbol: symbolFor(name), size } : undefined;
}
