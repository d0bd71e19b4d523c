import { InputError } from '../../ifc/input-error';
import { isKindOf, productClass } from '../../ifc/product-classes';
import { formatValue, type PropertyValue } from '../../ifc/properties/property-group';
import type { FieldReader } from '../../interaction/selection/property-index';
import type { Element } from '../../model/element';

type Comparison = '=' | '!=' | '~' | '<' | '<=' | '>' | '>=';

export type Query =
  | { readonly kind: 'all' | 'any'; readonly parts: readonly Query[] }
  | { readonly kind: 'not'; readonly part: Query }
  | {
      readonly kind: 'test';
      readonly field: string;
      readonly comparison: Comparison;
      readonly value: string;
    };

const TOKEN = /\s*(?:"((?:[^"\\]|\\.)*)"|(&&?|\|\|?|[<>!=]=|[()=~<>!])|([^"&|()=~<>!]*[^\s"&|()=~<>!]))/y;
const COMPARISONS = ['=', '!=', '~', '<', '<=', '>', '>='];

/** Text with a comparison in it is a query. Any other is words to look for. */
export const isQuery = (text: string): boolean => /[=~<>]/.test(text);

/** Reads `Type="IfcWall" & (Storey="Level 1" | !IsExternal=Yes)`. */
export function parseQuery(text: string): Query {
  const tokens = tokensIn(text.replace(/[“”„]/g, '"').trim());
  const takes = (symbol: string) => tokens[0]?.symbol === symbol && tokens.shift() !== undefined;
  const expected = (what: string) => {
    const [next] = tokens;
    return new InputError(`Expected ${what} ${next ? `before ${next.symbol ?? next.word}` : 'at the end'}`);
  };
  const word = (what: string) => {
    if (tokens[0]?.word === undefined) throw expected(what);
    return tokens.shift()!.word!;
  };
  const series = (kind: 'all' | 'any', symbol: string, part: () => Query): Query => {
    const parts = [part()];
    while (takes(symbol)) parts.push(part());
    return { kind, parts };
  };
  const whole = (): Query => series('any', '|', () => series('all', '&', single));
  function single(): Query {
    if (takes('!')) return { kind: 'not', part: single() };
    if (takes('(')) {
      const inner = whole();
      if (!takes(')')) throw expected(')');
      return inner;
    }
    const field = word('a name such as Type');
    const comparison = COMPARISONS.find(takes) as Comparison | undefined;
    if (!comparison) throw expected(`one of ${COMPARISONS.join(' ')}`);
    return { kind: 'test', field, comparison, value: word('a value') };
  }
  const query = whole();
  if (tokens.length > 0) throw expected('& or |');
  return query;
}

function tokensIn(text: string): { symbol?: string | undefined; word?: string | undefined }[] {
  const tokens = [];
  for (const pattern = new RegExp(TOKEN); pattern.lastIndex < text.length;) {
    const [found, quoted, symbol, bare] = pattern.exec(text) ?? [];
    if (found === undefined) throw new InputError('A quotation mark is not closed');
    tokens.push({ symbol: symbol?.replace(/(.)\1/, '$1'), word: quoted?.replace(/\\(.)/g, '$1') ?? bare });
  }
  return tokens;
}

export function fieldsIn(query: Query): string[] {
  if (query.kind === 'test') return [query.field];
  return query.kind === 'not' ? fieldsIn(query.part) : query.parts.flatMap(fieldsIn);
}

export function matcherFor(
  query: Query,
  facts: ReadonlyMap<string, FieldReader>,
): (element: Element) => boolean {
  if (query.kind === 'not') {
    const matches = matcherFor(query.part, facts);
    return (element) => !matches(element);
  }
  if (query.kind !== 'test') {
    const parts = query.parts.map((part) => matcherFor(part, facts));
    return (element) => parts[query.kind === 'all' ? 'every' : 'some']((matches) => matches(element));
  }
  const { field, comparison, value } = query;
  const fact = facts.get(field)!;
  // IfcWall takes in IfcWallStandardCase, as it does in the schema.
  const kind = /^(type|class)$/i.test(field)
    ? (productClass(value) ?? productClass(`Ifc${value}`))
    : undefined;
  const text = value.toLowerCase();
  const number = value.trim() ? Number(value.replace(',', '.')) : NaN;
  const equals = (found: PropertyValue | undefined) => {
    if (typeof found === 'number') return Math.abs(found - number) <= 5e-4 * Math.min(1, Math.abs(found));
    if (typeof found === 'boolean')
      return (found ? ['yes', 'true', '1'] : ['no', 'false', '0']).includes(text);
    return kind ? isKindOf(found ?? '', kind) : (found ?? '').toLowerCase() === text;
  };
  const passes = (found: PropertyValue | undefined) => {
    if (comparison === '=' || comparison === '!=') return equals(found) === (comparison === '=');
    if (found === undefined) return false;
    if (comparison === '~') return formatValue(found).toLowerCase().includes(text);
    const excess = (typeof found === 'number' ? found : parseFloat(String(found))) - number;
    return (
      (comparison.startsWith('<') ? excess < 0 : excess > 0) || (comparison.endsWith('=') && excess === 0)
    );
  };
  // A campus has many elements, but few different values.
  const verdicts = new Map<PropertyValue | undefined, boolean>();
  return (element) => {
    const found = fact(element);
    if (!verdicts.has(found)) verdicts.set(found, passes(found));
    return verdicts.get(found)!;
  };
}
