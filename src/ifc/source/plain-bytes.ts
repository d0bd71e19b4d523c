import { isOddString, QUOTE, skipBlanks, skipString } from '../step/scanning';
import { decodeBytes, decodeString, encodeString } from '../step/strings';
import type { IfcSource, Schema } from './parse-ifc-source';

const SLASH = 47;
const PLAIN_HEADER = /^ISO-10303-21;[^]*FILE_SCHEMA ?\(\('(IFC2X3|IFC4|IFC4X3|IFC4X3_ADD2)'\)\)/;

export const plainHeader = (schema: Schema): string =>
  `ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('${schema}'));\nENDSEC;\n`;
export const PLAIN_ENDING = 'ENDSEC;\nEND-ISO-10303-21;\n';

/**
 * The file as other people's readers need it: a plain header, names in upper case, and every string in the
 * one escape that they all read alike. Record numbers stay the same, and a plain file is not copied.
 */
export function plainBytes({ step, schema }: IfcSource, { keepsStrings = false } = {}): Uint8Array {
  const { bytes, oddities, dataStart, dataEnd } = step;
  const header = decodeBytes(bytes.subarray(0, dataStart));
  const hasPlainHeader = PLAIN_HEADER.test(header);
  if (hasPlainHeader && !oddities.lowerCase && (keepsStrings || !oddities.strings)) return bytes;
  return rewrite(bytes.subarray(dataStart, dataEnd), plainHeader(schema), PLAIN_ENDING);
}

/** Copies STEP text in upper case, without its comments, and with its odd strings encoded anew. */
function rewrite(bytes: Uint8Array, before: string, after: string): Uint8Array {
  let output = new Uint8Array(before.length + bytes.length + after.length + 65536);
  let used = 0;
  const put = (text: string, stillToCome: number) => {
    const needed = used + text.length + stillToCome;
    if (needed > output.length) {
      const grown = new Uint8Array(Math.ceil(needed * 1.1));
      grown.set(output);
      output = grown;
    }
    for (let i = 0; i < text.length; i++) output[used++] = text.charCodeAt(i);
  };
  put(before, bytes.length);
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at]!;
    if (byte === QUOTE) {
      const end = Math.min(bytes.length, skipString(bytes, at));
      if (isOddString(bytes, at, end))
        put(inSafeEscapes(decodeString(decodeBytes(bytes.subarray(at + 1, end - 1)))), bytes.length - end);
      else while (at < end) output[used++] = bytes[at++]!;
      at = end;
    } else if (byte === SLASH) {
      at = Math.max(at + 1, skipBlanks(bytes, at));
    } else {
      output[used++] = byte >= 97 && byte <= 122 ? byte - 32 : byte;
      at++;
    }
  }
  put(after, 0);
  return output.subarray(0, used);
}

/** Even a backslash is spelled out, since readers disagree on what may follow one. */
const inSafeEscapes = (text: string) =>
  `'${text
    .split('\\')
    .map((part) => encodeString(part).slice(1, -1))
    .join('\\X2\\005C\\X0\\')}'`;
