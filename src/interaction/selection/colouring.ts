import { itemAt } from '../../geometry/math/lists';
import { formatPropertyValue, type PropertyValue } from '../../ifc/properties/property-group';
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
const DISTINCT_COLORS = [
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

const labelCollator = new Intl.Collator(undefined, { numeric: true });

/** The elements that share one value. */
interface ValueGroup<Value = PropertyValue> {
  readonly value: Value;
  readonly elements: readonly Element[];
}

/** Gives a colour to each value of a field. Many different numbers go into ranges instead. */
export function colourBy(read: FieldReader, elements: readonly Element[]): Colouring {
  const byValue = groupByValue(read, elements);
  const groups = [...byValue].flatMap(([value, members]) =>
    value === undefined ? [] : { value, elements: members },
  );
  const legend = legendFor(groups);
  const withoutValue = byValue.get(undefined);
  if (withoutValue) legend.push({ ...NO_VALUE, elements: withoutValue });
  const colors = new Map<Element, string>();
  for (const entry of legend) {
    for (const element of entry.elements) colors.set(element, entry.color);
  }
  return { legend, colors };
}

function groupByValue(
  read: FieldReader,
  elements: readonly Element[],
): Map<PropertyValue | undefined, Element[]> {
  const groups = new Map<PropertyValue | undefined, Element[]>();
  for (const element of elements) {
    const value = normalised(read(element));
    const group = groups.get(value);
    if (group) group.push(element);
    else groups.set(value, [element]);
  }
  return groups;
}

/** Numbers that are shown alike count as equal, and empty text counts as no value. */
function normalised(value: PropertyValue | undefined): PropertyValue | undefined {
  if (typeof value === 'number') return Number(formatPropertyValue(value));
  return value === '' ? undefined : value;
}

const isNumeric = (group: ValueGroup): group is ValueGroup<number> => typeof group.value === 'number';

function legendFor(groups: readonly ValueGroup[]): LegendEntry[] {
  if (!groups.every(isNumeric)) {
    return legendOfValues(
      groups.toSorted((a, b) =>
        labelCollator.compare(formatPropertyValue(a.value), formatPropertyValue(b.value)),
      ),
    );
  }
  const ascending = groups.toSorted((a, b) => a.value - b.value);
  return ascending.length > DISTINCT_COLORS.length ? legendOfRanges(ascending) : legendOfValues(ascending);
}

const legendOfValues = (groups: readonly ValueGroup[]): LegendEntry[] =>
  groups.map(({ value, elements }, index) => ({
    label: formatPropertyValue(value),
    color: distinctColor(index),
    elements,
  }));

/** Each range holds about the same number of different values. */
function legendOfRanges(ascending: readonly ValueGroup<number>[]): LegendEntry[] {
  const startOf = (index: number) => Math.round((index * ascending.length) / LOW_TO_HIGH.length);
  return LOW_TO_HIGH.map((color, index) => {
    const range = ascending.slice(startOf(index), startOf(index + 1));
    const lowest = itemAt(range, 0).value;
    const highest = itemAt(range, -1).value;
    const label = range.length === 1 ? `${lowest}` : `${lowest} to ${highest}`;
    return { label, color, elements: range.flatMap((group) => group.elements) };
  });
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
  return DISTINCT_COLORS[index] ?? `#${channel(0)}${channel(8)}${channel(4)}`;
}
