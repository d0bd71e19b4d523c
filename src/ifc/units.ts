import type { StepFile, StepRecord } from './step/step-file';
import { asId, asIds, asItem, asNumber, asText } from './step/values';

export interface Unit {
  readonly symbol: string;
  /** How many of the SI unit one of these is. For a length, metres. */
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

const symbolFor = (name: string) => SYMBOLS[name.toUpperCase().replace(' ', '_')] ?? name.toLowerCase();

/** The project's units, by IfcUnitEnum name such as `LENGTHUNIT`. */
export function projectUnits(step: StepFile): Map<string, Unit> {
  const project = step.record(step.idsOfType('IfcProject')[0]);
  const assignment = step.record(asId(project?.values[8]) ?? step.idsOfType('IfcUnitAssignment')[0]);
  const units = new Map<string, Unit>();
  for (const id of asIds(assignment?.values[0])) {
    const record = step.record(id);
    const unit = readUnit(step, record);
    const kind = asItem(record?.values[1]);
    if (unit && !units.has(kind)) units.set(kind, unit);
  }
  return units;
}

export const metresPerUnit = (step: StepFile): number => projectUnits(step).get('LENGTHUNIT')?.size ?? 1;

export function readUnit(step: StepFile, record: StepRecord | undefined, depth = 0): Unit | undefined {
  if (record?.type === 'IFCSIUNIT') {
    const [prefix, factor] = PREFIXES[asItem(record.values[2])] ?? ['', 1];
    const name = asItem(record.values[3]);
    const power = name === 'CUBIC_METRE' ? 3 : name === 'SQUARE_METRE' ? 2 : 1;
    return { symbol: prefix + symbolFor(name), size: factor ** power };
  }
  // The depth guards against units defined in terms of each other.
  if (!record?.type.startsWith('IFCCONVERSIONBASEDUNIT') || depth > 4) return undefined;
  const conversion = step.record(asId(record.values[3]));
  const base = readUnit(step, step.record(asId(conversion?.values[1])), depth + 1);
  const size = (asNumber(conversion?.values[0]) ?? 1) * (base?.size ?? 1);
  return size > 0 ? { symbol: symbolFor(asText(record.values[2])), size } : undefined;
}
