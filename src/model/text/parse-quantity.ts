import { InputError } from '../../ifc/input-error';
import { FOOT, INCH, type Units } from './units';

const METRIC: Record<string, number> = { mm: 0.001, cm: 0.01, m: 1, km: 1000 };
/** A bare whole number from here up is in millimetres, as on a drawing. */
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

/** In metres, from `1,2 m`, `1200`, `45 cm` or `3' 11 1/4"`. For one who works in feet or millimetres, a bare number is in those. */
export function parseLength(text: string, units?: Units): number {
  const [sign, rest] = signAndRest(text);
  const [, amount, unit] = METRIC_LENGTH.exec(rest) ?? [];
  if (amount) {
    if (!unit && units?.lengths === 'feet') return sign * Number(amount) * FOOT;
    const isMillimetres =
      units?.lengths === 'millimetres' || (!amount.includes('.') && Number(amount) >= FIRST_MILLIMETRES);
    return sign * Number(amount) * METRIC[unit ?? (isMillimetres ? 'mm' : 'm')]!;
  }
  const [, feet, inches, over, under, mark] = IMPERIAL_LENGTH.exec(rest) ?? [];
  if (!feet && !(mark && (inches ?? over)))
    throw new InputError(`Type a length, such as 1.2 m, 1200 or 3' 11"`);
  return (
    sign * (Number(feet ?? 0) * FOOT + (Number(inches ?? 0) + Number(over ?? 0) / Number(under ?? 1)) * INCH)
  );
}

/** @param suffixes what may follow the number, each with what it is worth */
function parseNumber(text: string, suffixes: Record<string, number>, example: string): number {
  const [sign, rest] = signAndRest(text);
  const [, amount, suffix = ''] = new RegExp(`^(${NUMBER}) ?(.*)$`).exec(rest) ?? [];
  const worth = suffix === '' ? 1 : Object.hasOwn(suffixes, suffix) ? suffixes[suffix] : undefined;
  if (!amount || worth === undefined) throw new InputError(`Type ${example}`);
  return sign * Number(amount) * worth;
}

export const parseDegrees = (text: string): number =>
  parseNumber(text, { '°': 1, deg: 1 }, 'an angle in degrees, such as 22.5');

export const parseFactor = (text: string): number =>
  parseNumber(text, { '%': 0.01, x: 1, '×': 1 }, 'a factor, such as 1.5 or 150%');

export const parseAmount = (text: string, unit: string): number =>
  parseNumber(text, { [unit.toLowerCase()]: 1 }, unit ? `a number, in ${unit}` : 'a number');
