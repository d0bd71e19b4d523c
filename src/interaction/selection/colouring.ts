import { formatValue, type PropertyValue } from '../../ifc/properties/property-group';
import type { Element } from '../../model/element';
import type { FieldReader } from './property-index';

export interface LegendEntry {
  readonly label: string;
  readonly color: string;
  readonly elements: readonly Element[];
}

export interface Colouring {
  readonly legend: readonly LegendEntry[];
  readonly colors: ReadonlyMap<Element, string>;
}

/** Neighbours differ in hue and in lightness, and none is the selection's blue or a clash's red. */
const DISTINCT = [
  '#f29e4c',
  '#4fb8a8',
  '#c483d6',
  '#e9d35f',
  '#9ccbec',
  '#93b84a',
  '#f0a0b8',
  '#b08a6e',
  '#b0e5c8',
  '#8f83cf',
  '#f7d9ba',
  '#5f8f9b',
];
const LOW_TO_HIGH = ['#fbe88a', '#b9dd6d', '#6cc47c', '#2fa48b', '#2a7f8e', '#3f568c', '#4b2a73'];
const NO_VALUE = { label: 'No value', color: '#e4e6e9' };

const byLabel = new Intl.Collator(undefined, { numeric: true });

/** A colour for each value of a fact. Many different numbers go into ranges instead. */
export function colourBy(fact: FieldReader, elements: readonly Element[]): Colouring {
  const groups = new Map<PropertyValue | undefined, Element[]>();
  for (const element of elements) {
    const found = fact(element);
    const value = typeof found === 'number' ? Number(formatValue(found)) : found === '' ? undefined : found;
    if (!groups.get(value)?.push(element)) groups.set(value, [element]);
  }
  const values = [...groups.keys()].filter((value) => value !== undefined);
  const numbers = values.filter((value) => typeof value === 'number').sort((a, b) => a - b);
  const isNumeric = numbers.length === values.length;
  const sorted = isNumeric ? numbers : values.sort((a, b) => byLabel.compare(formatValue(a), formatValue(b)));

  const legend: LegendEntry[] =
    isNumeric && numbers.length > DISTINCT.length
      ? LOW_TO_HIGH.map((color, i) => {
          const [from, to] = [i, i + 1].map((step) =>
            Math.round((step * numbers.length) / LOW_TO_HIGH.length),
          );
          const range = numbers.slice(from, to);
          const label = [...new Set([range[0], range.at(-1)])].join(' to ');
          return { label, color, elements: range.flatMap((value) => groups.get(value)!) };
        })
      : sorted.map((value, i) => ({
          label: formatValue(value),
          color: distinctColor(i),
          elements: groups.get(value)!,
        }));
  if (groups.has(undefined)) legend.push({ ...NO_VALUE, elements: groups.get(undefined)! });
  const colors = legend.flatMap(({ color, elements: members }) =>
    members.map((member) => [member, color] as const),
  );
  return { legend, colors: new Map(colors) };
}

/** Beyond the list, hues go round by the golden angle. */
function distinctColor(index: number): string {
  const hue = (index * 137.508) % 360;
  const lightness = 0.45 + 0.12 * (index % 3);
  const channel = (offset: number) => {
    const sector = (offset + hue / 30) % 12;
    const value = lightness - 0.24 * Math.max(-1, Math.min(sector - 3, 9 - sector, 1));
    return Math.round(255 * value)
      .toString(16)
      .padStart(2, '0');
  };
  return DISTINCT[index] ?? `#${channel(0)}${channel(8)}${channel(4)}`;
}
