import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { withoutXmlForbidden } from '../../../formats/xml-text';
import { InputError, messageOf } from '../../../ifc/input-error';
import { decodeText } from '../../../ifc/source/text-file';

/** Matches the character references, in hexadecimal or decimal, to control characters that XML forbids. */
const FORBIDDEN_REFERENCES = /&#(x0*[0-8bcef]|x0*1[0-9a-f]|0*([0-8]|1[124-9]|2\d|3[01]));/gi;

/** Reads an XML element leniently. Names match in any case and under any prefix, and a missing element reads as empty. */
export class XmlNode {
  static readonly MISSING = new XmlNode(undefined);

  private constructor(private readonly element: XmlElement | undefined) {}

  static parse(bytes: Uint8Array, fileName: string): XmlNode {
    try {
      // Some tools indent the declaration, or write control characters, neither of which XML allows.
      const text = withoutXmlForbidden(decodeText(bytes).trim()).replace(FORBIDDEN_REFERENCES, '');
      return new XmlNode(parseXml(text).root ?? undefined);
    } catch (error) {
      const [firstLine] = messageOf(error).split('\n');
      throw new InputError(`${fileName} in it is damaged: ${firstLine}`);
    }
  }

  get exists(): boolean {
    return this.element !== undefined;
  }

  /** The text as it stands, or undefined if it is blank. */
  get text(): string | undefined {
    return this.element?.text.trim() ? this.element.text : undefined;
  }

  /** Finds the children with the first name, then their children with the second, and so on. */
  findAll(...path: string[]): XmlNode[] {
    let found = this.element ? [this.element] : [];
    for (const name of path) found = found.flatMap((parent) => childrenNamed(parent, name));
    return found.map((element) => new XmlNode(element));
  }

  find(...path: string[]): XmlNode {
    return this.findAll(...path)[0] ?? XmlNode.MISSING;
  }

  /** Gives the trimmed text of the first child with that name. */
  childText(name: string): string | undefined {
    return this.find(name).text?.trim();
  }

  attribute(name: string): string | undefined {
    const attributes = Object.entries(this.element?.attributes ?? {});
    const [, value] = attributes.find(([qualifiedName]) => isNamed(qualifiedName, name)) ?? [];
    return value?.trim() || undefined;
  }

  booleanAttribute(name: string): boolean | undefined {
    const value = this.attribute(name);
    return value === undefined ? undefined : /^(true|1)$/i.test(value);
  }
}

const childrenNamed = ({ children }: XmlElement, name: string) =>
  children.filter((child): child is XmlElement => child instanceof XmlElement && isNamed(child.name, name));

const isNamed = (qualifiedName: string, localName: string) =>
  qualifiedName.replace(/^.*:/, '').toLowerCase() === localName.toLowerCase();
