import { escapeXml } from '../../../formats/xml-text';

/** Lines of XML. Only `tag` and `leaf` make them, so people's text cannot become markup. */
export interface Xml {
  readonly lines: readonly string[];
}

/** `undefined` and `false` write nothing, so that an optional element can be given as a condition. */
export type XmlContent = Xml | undefined | false | readonly XmlContent[];

type Value = string | number | boolean | undefined;

/** Writes an element. An attribute whose value is undefined is left out. */
export function tag(name: string, attributes: Record<string, Value>, ...content: XmlContent[]): Xml {
  const assignments = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}="${escapeXml(value)}"`,
  );
  const start = [name, ...assignments].join(' ');
  const inner = linesOf(content).map((line) => `  ${line}`);
  return { lines: inner.length > 0 ? [`<${start}>`, ...inner, `</${name}>`] : [`<${start}/>`] };
}

/** Writes an element that holds a value, or nothing if there is none. */
export const leaf = (name: string, value: Value): Xml | undefined =>
  value === undefined ? undefined : { lines: [`<${name}>${escapeXml(value, /[&<>\r]/g)}</${name}>`] };

/** Writes an element around others, or nothing if there are none. */
export const group = (name: string, ...content: XmlContent[]): Xml | undefined =>
  linesOf(content).length > 0 ? tag(name, {}, content) : undefined;

export const xmlBytes = ({ lines }: Xml): Uint8Array =>
  new TextEncoder().encode(['<?xml version="1.0" encoding="UTF-8"?>', ...lines, ''].join('\n'));

function linesOf(content: XmlContent): readonly string[] {
  if (!content) return [];
  return 'lines' in content ? content.lines : content.flatMap(linesOf);
}
