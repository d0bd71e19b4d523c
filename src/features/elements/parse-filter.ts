import { InputError } from '../../ifc/input-error';

const COMPARISONS = ['=', '!=', '~', '<', '<=', '>', '>='] as const;

/** Compares one field of an element, such as its name or a property, with a value. */
export interface FieldTest {
  readonly kind: 'test';
  readonly field: string;
  readonly comparison: (typeof COMPARISONS)[number];
  readonly value: string;
}

export type FilterExpression =
  | { readonly kind: 'all' | 'any'; readonly parts: readonly FilterExpression[] }
  | { readonly kind: 'not'; readonly part: FilterExpression }
  | FieldTest;

/** A token is either an operator's symbol or a word. */
interface Token {
  readonly symbol: string | undefined;
  readonly word: string | undefined;
}

/** Its three groups are a quoted word, a symbol and a bare word, which may have spaces inside it. */
const TOKEN = /\s*(?:"((?:[^"\\]|\\.)*)"|(&&?|\|\|?|[<>!=]=|[()=~<>!])|([^"&|()=~<>!]*[^\s"&|()=~<>!]))/y;

/** Text with a comparison in it is a filter expression. Any other text is words to look for. */
export const isFilterExpression = (text: string): boolean => /[=~<>]/.test(text);

/** Reads an expression such as `Type="IfcWall" & (Storey="Level 1" | !IsExternal=Yes)`. */
export function parseFilter(text: string): FilterExpression {
  const withPlainQuotes = text.replace(/[“”„]/g, '"');
  return new FilterParser(tokenise(withPlainQuotes.trim())).parse();
}

export function fieldsIn(expression: FilterExpression): string[] {
  if (expression.kind === 'test') return [expression.field];
  return expression.kind === 'not' ? fieldsIn(expression.part) : expression.parts.flatMap(fieldsIn);
}

function tokenise(text: string): Token[] {
  const tokens: Token[] = [];
  const pattern = new RegExp(TOKEN);
  while (pattern.lastIndex < text.length) {
    const match = pattern.exec(text);
    if (!match) throw new InputError('A quotation mark is not closed');
    const [, quoted, symbol, bare] = match;
    // `&&`, `||` and `==` mean the same as the single symbols.
    const singleSymbol = symbol?.replace(/(.)\1/, '$1');
    const unescaped = quoted?.replace(/\\(.)/g, '$1');
    tokens.push({ symbol: singleSymbol, word: unescaped ?? bare });
  }
  return tokens;
}

/** A recursive descent parser. `!` binds tightest, then `&`, then `|`. */
class FilterParser {
  constructor(private readonly tokens: Token[]) {}

  parse(): FilterExpression {
    const expression = this.parseOr();
    if (this.tokens.length > 0) throw this.expected('& or |');
    return expression;
  }

  private parseOr(): FilterExpression {
    return { kind: 'any', parts: this.parseList('|', () => this.parseAnd()) };
  }

  private parseAnd(): FilterExpression {
    return { kind: 'all', parts: this.parseList('&', () => this.parseOperand()) };
  }

  private parseList(separator: string, parsePart: () => FilterExpression): FilterExpression[] {
    const parts = [parsePart()];
    while (this.isNext(separator)) {
      this.tokens.shift();
      parts.push(parsePart());
    }
    return parts;
  }

  private parseOperand(): FilterExpression {
    if (this.isNext('!')) {
      this.tokens.shift();
      return { kind: 'not', part: this.parseOperand() };
    }
    return this.isNext('(') ? this.parseBrackets() : this.parseTest();
  }

  private parseBrackets(): FilterExpression {
    this.tokens.shift();
    const inner = this.parseOr();
    if (!this.isNext(')')) throw this.expected(')');
    this.tokens.shift();
    return inner;
  }

  private parseTest(): FieldTest {
    const field = this.takeWord('a name such as Type');
    const comparison = COMPARISONS.find((symbol) => this.isNext(symbol));
    if (!comparison) throw this.expected(`one of ${COMPARISONS.join(' ')}`);
    this.tokens.shift();
    return { kind: 'test', field, comparison, value: this.takeWord('a value') };
  }

  private isNext(symbol: string): boolean {
    return this.tokens[0]?.symbol === symbol;
  }

  private takeWord(what: string): string {
    const word = this.tokens[0]?.word;
    if (word === undefined) throw this.expected(what);
    this.tokens.shift();
    return word;
  }

  private expected(what: string): InputError {
    const [next] = this.tokens;
    const where = next ? `before ${next.symbol ?? next.word}` : 'at the end';
    return new InputError(`Expected ${what} ${where}`);
  }
}
