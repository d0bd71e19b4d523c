import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { escapeXml, withoutForbidden } from '../../../formats/xml-text';
import { InputError, messageOf } from '../../../ifc/input-error';
import { decodeText } from '../../../ifc/source/text-file';

/** Reads an element leniently: names in any case and under any prefix, and what is missing as nothing. */
export class XmlNode {
  constructor(private readonly element: XmlElement | undefined) {}

  static parse(bytes: Uint8Array, fileName: string): XmlNode {
    try {
      // Some tools indent the declaration, or write control characters, neither of which XML allows.
      const text = withoutForbidden(decodeText(bytes).trim()).replace(
        /&#(x0*[0-8bcef]|x0*1[0-9a-f]|0*([0-8]|1[124-9]|2\d|3[01]));/gi,
        '',
      );
      return new XmlNode(parseXml(text).root ?? undefined);
    } catch (error) {
      throw new InputError(`${fileName} in it is damaged: ${messageOf(error).split('\n')[0]}`);
    }
  }

  get exists(): boolean {
    return this.element !== undefined;
  }

  /** Undefined if it is blank. */
  get text(): string | undefined {
    return this.element?.text.trim() ? this.element.text : undefined;
  }

  /** The children with the first name, then theirs with the second, and so on. */
  all(...path: string[]): XmlNode[] {
    let found = this.element ? [this.element] : [];
    for (const name of path) {
      found = found.flatMap(({ children }) =>
        children.filter(
          (child): child is XmlElement => child instanceof XmlElement && isNamed(child.name, name),
        ),
      );
    }
    return found.map((element) => new XmlNode(element));
  }

  one(...path: string[]): XmlNode {
    return this.all(...path)[0] ?? new XmlNode(undefined);
  }

  /** A child's text, trimmed. */
  word(name: string): string | undefined {
    return this.one(name).text?.trim();
  }

  attribute(name: string): string | undefined {
    return (
      Object.entries(this.element?.attributes ?? {})
        .find(([own]) => isNamed(own, name))?.[1]
        .trim() || undefined
    );
  }

  flag(name: string): boolean | undefined {
    const value = this.attribute(name);
    return value === undefined ? undefined : /^(true|1)$/i.test(value);
  }
}

const isNamed = (found: string, wanted: string) =>
  found.replace(/^.*:/, '').toLowerCase() === wanted.toLowerCase();

/** Lines of XML. Nothing but `tag` and `leaf` makes them, so people's text cannot become markup. */
export interface Xml {
  readonly lines: readonly string[];
}

type Value = string | number | boolean | undefined;
type Content = Xml | undefined | false | readonly Content[];

const flattened = (content: Content): readonly string[] =>
  !content ? [] : 'lines' in content ? content.lines : content.flatMap(flattened);

export function tag(name: string, attributes: Record<string, Value>, ...content: Content[]): Xml {
  const set = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const start = [name, ...set.map(([key, value]) => `${key}="${escapeXml(value!)}"`)].join(' ');
  const inner = flattened(content).map((line) => `  ${line}`);
  return { lines: inner.length > 0 ? [`<${start}>`, ...inner, `</${name}>`] : [`<${start}/>`] };
}

/** An element that holds a value, or nothing if there is none. */
export const leaf = (name: string, value: Value): Xml | undefined =>
  value === undefined ? undefined : { lines: [`<${name}>${escapeXml(value, /[&<>\r]/g)}</${name}>`] };

/** An element around others, or nothing if there are none. */
export const group = (name: string, ...content: Content[]): Xml | undefined =>
  flattened(content).length > 0 ? tag(name, {}, content) : undefined;

export const xmlBytes = ({ lines }: Xml): Uint8Array =>
  new TextEncoder().encode(['<?xml version="1.0" encoding="UTF-8"?>', ...lines, ''].join('\n'));
