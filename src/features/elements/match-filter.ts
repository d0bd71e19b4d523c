import { isKindOf, productClass } from '../../ifc/product-classes';
import { formatPropertyValue, type PropertyValue } from '../../ifc/properties/property-group';
import type { FieldReader } from '../../interaction/selection/property-index';
import type { Element } from '../../model/element';
import type { FieldTest, FilterExpression } from './parse-filter';

type ElementMatcher = (element: Element) => boolean;
type ValueMatcher = (actual: PropertyValue | undefined) => boolean;

/** Numbers that differ by no more than this are equal. Below 1 it is relative to the number. */
const TOLERANCE = 5e-4;
const WORDS_FOR_TRUE = ['yes', 'true', '1'];
const WORDS_FOR_FALSE = ['no', 'false', '0'];

/** @param readers one for each field that the expression names */
export function matcherFor(
  expression: FilterExpression,
  readers: ReadonlyMap<string, FieldReader>,
): ElementMatcher {
  if (expression.kind === 'test') {
    const read = readers.get(expression.field);
    if (!read) throw new Error(`There is no reader for the field ${expression.field}.`);
    return fieldMatcher(expression, read);
  }
  if (expression.kind === 'not') {
    const matches = matcherFor(expression.part, readers);
    return (element) => !matches(element);
  }
  const parts = expression.parts.map((part) => matcherFor(part, readers));
  if (expression.kind === 'all') return (element) => parts.every((matches) => matches(element));
  return (element) => parts.some((matches) => matches(element));
}

function fieldMatcher(test: FieldTest, read: FieldReader): ElementMatcher {
  const matches = valueMatcher(test);
  // A large model has many elements but few different values, so each value is tested once.
  const results = new Map<PropertyValue | undefined, boolean>();
  return (element) => {
    const actual = read(element);
    const known = results.get(actual);
    if (known !== undefined) return known;
    const result = matches(actual);
    results.set(actual, result);
    return result;
  };
}

function valueMatcher(test: FieldTest): ValueMatcher {
  const text = test.value.toLowerCase();
  const limit = parseNumber(test.value);
  const equals = equalityMatcher(test);
  switch (test.comparison) {
    case '=':
      return equals;
    case '!=':
      return (actual) => !equals(actual);
    case '~':
      return (actual) => actual !== undefined && formatPropertyValue(actual).toLowerCase().includes(text);
    case '<':
      return (actual) => numberIn(actual) - limit < 0;
    case '<=':
      return (actual) => numberIn(actual) - limit <= 0;
    case '>':
      return (actual) => numberIn(actual) - limit > 0;
    case '>=':
      return (actual) => numberIn(actual) - limit >= 0;
  }
}

function equalityMatcher(test: FieldTest): ValueMatcher {
  const text = test.value.toLowerCase();
  const number = parseNumber(test.value);
  const className = classNamedBy(test);
  return (actual) => {
    if (typeof actual === 'number')
      return Math.abs(actual - number) <= TOLERANCE * Math.min(1, Math.abs(actual));
    if (typeof actual === 'boolean') return (actual ? WORDS_FOR_TRUE : WORDS_FOR_FALSE).includes(text);
    // IfcWall matches its subtype IfcWallStandardCase too.
    return className ? isKindOf(actual ?? '', className) : (actual ?? '').toLowerCase() === text;
  };
}

/** A test of the class may leave out the prefix Ifc. */
function classNamedBy({ field, value }: FieldTest): string | undefined {
  if (!/^(type|class)$/i.test(field)) return undefined;
  return productClass(value) ?? productClass(`Ifc${value}`);
}

const parseNumber = (text: string): number => (text.trim() ? Number(text.replace(',', '.')) : NaN);

/** Text counts as the number that it starts with. Anything else is NaN, which fails every comparison. */
const numberIn = (value: PropertyValue | undefined): number =>
  typeof value === 'number' ? value : parseFloat(String(value));
