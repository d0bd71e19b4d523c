import { InputError } from '../../ifc/input-error';
import { FOOT, INCH, type Units } from './units';

const MILLIMETRE = 0.001;
const METRES_PER_UNIT = new Map([
  ['mm', MILLIMETRE],
  ['cm', 0.01],
  ['m', 1],
  ['km', 1000],
]);
/** A bare whole number from here up is in millimetres, as builders write them. */
const FIRST_MILLIMETRES = 20;

const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)`;
const METRIC_LENGTH = new RegExp(String.raw`^(${NUMBER}) ?(mm|cm|m|km)?$`);
const IMPERIAL_LENGTH = new RegExp(
  String.raw`^(?:(${NUMBER}) ?(?:'|ft)[ -]*)?(?:(${NUMBER})(?![\d/])[ -]*)?(?:(\d+)/([1-9]\d*) ?)?("|in)?$`,
);

/** Takes a decimal comma, curly quotes and a typeset minus as they are meant. */
function signAndRest(text: string): [sign: number, rest: string] {
  const plain = text
    .trim()
    .toLowerCase()
    .replace(',', '.')
    .replace(/[”“″]|''|’’/g, '"')
    .replace(/[’‘′]/g, "'")
    .replace(/[−–]/g, '-')
    .replace(/\s+/g, ' ');
  return [plain.startsWith('-') ? -1 : 1, plain.replace(/^[+-] ?/, '')];
}

/** Reads `1,2 m`, `1200`, `45 cm` or `3' 11 1/4"`, and gives metres. */
export function parseLength(text: string, units?: Units): number {
  const [sign, rest] = signAndRest(text);
  const [, digits, unit = ''] = METRIC_LENGTH.exec(rest) ?? [];
  if (!digits) return sign * parseFeetAndInches(rest);
  const metresPerUnit = METRES_PER_UNIT.get(unit) ?? impliedUnit(digits, units);
  return sign * Number(digits) * metresPerUnit;
}

/** Gives the unit of a bare number, in metres. A person who works in feet or millimetres means those. */
function impliedUnit(digits: string, units: Units | undefined): number {
  if (units?.lengths === 'feet') return FOOT;
  if (units?.lengths === 'millimetres') return MILLIMETRE;
  const isLargeWholeNumber = !digits.includes('.') && Number(digits) >= FIRST_MILLIMETRES;
  return isLargeWholeNumber ? MILLIMETRE : 1;
}

function parseFeetAndInches(text: string): number {
  const [, feet, inches, numerator, denominator, inchMark] = IMPERIAL_LENGTH.exec(text) ?? [];
  const hasInches = inchMark && (inches ?? numerator);
  if (!feet && !hasInches) throw new InputError(`Type a length, such as 1.2 m, 1200 or 3' 11"`);
  const fraction = Number(numerator ?? 0) / Number(denominator ?? 1);
  return Number(feet ?? 0) * FOOT + (Number(inches ?? 0) + fraction) * INCH;
}

/** @param suffixes what may follow the number, each with the factor that it stands for */
function parseNumber(text: string, suffixes: Record<string, number>, example: string): number {
  const [sign, rest] = signAndRest(text);
  const [, digits, suffix = ''] = new RegExp(`^(${NUMBER}) ?(.*)$`).exec(rest) ?? [];
  const factor = suffix === '' ? 1 : new Map(Object.entries(suffixes)).get(suffix);
  if (!digits || factor === undefined) throw new InputError(`Type ${example}`);
  return sign * Number(digits) * factor;
}

export const parseDegrees = (text: string): number =>
  parseNumber(text, { '°': 1, deg: 1 }, 'an angle in degrees, such as 22.5');

export const parseFactor = (text: string): number =>
  parseNumber(text, { '%': 0.01, x: 1, '×': 1 }, 'a factor, such as 1.5 or 150%');

export const parseAmount = (text: string, unit: string): number =>
  parseNumber(text, { [unit.toLowerCase()]: 1 }, unit ? `a number, in ${unit}` : 'a number');
