import type { IfcSchema } from '../schemas/schema';
import {
  isIrregularString,
  isLowerCase,
  LOWER_CASE_BIT,
  QUOTE,
  skipSlash,
  skipString,
  SLASH,
} from '../step/scanning';
import { decodeBytes, decodeString, encodeString } from '../step/strings';
import type { IfcSource } from './ifc-source';

/** The meshers accept a header that matches this. */
const REGULAR_HEADER = /^ISO-10303-21;[^]*FILE_SCHEMA ?\(\('(IFC2X3|IFC4|IFC4X3|IFC4X3_ADD2)'\)\)/;

export const minimalHeader = (schema: IfcSchema): string =>
  `ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('${schema}'));\nENDSEC;\n`;
export const STEP_ENDING = 'ENDSEC;\nEND-ISO-10303-21;\n';

/**
 * Gives the file as other libraries need it: with a regular header, names in upper case, and every string in the
 * one escape that they all read alike. Ids stay the same, and a file that is regular already is not copied.
 */
export function normalisedBytes(
  { step, schema }: IfcSource,
  { allowsIrregularStrings = false } = {},
): Uint8Array {
  const { bytes, irregularities, dataStart, dataEnd } = step;
  const hasRegularHeader = REGULAR_HEADER.test(decodeBytes(bytes.subarray(0, dataStart)));
  const hasUsableStrings = allowsIrregularStrings || !irregularities.hasIrregularStrings;
  if (hasRegularHeader && !irregularities.hasLowerCase && hasUsableStrings) return bytes;
  return normalise(bytes.subarray(dataStart, dataEnd), minimalHeader(schema), STEP_ENDING);
}

/** Copies STEP text in upper case, without its comments, and with its irregular strings encoded anew. */
function normalise(bytes: Uint8Array, header: string, ending: string): Uint8Array {
  let output = new Uint8Array(header.length + bytes.length + ending.length + 65536);
  let written = 0;
  /** Also makes space for the bytes that are left to copy, so that the loop below needs no check. */
  const writeText = (text: string, bytesLeft: number) => {
    const needed = written + text.length + bytesLeft;
    if (needed > output.length) {
      const grown = new Uint8Array(Math.ceil(needed * 1.1));
      grown.set(output);
      output = grown;
    }
    for (let i = 0; i < text.length; i++) output[written++] = text.charCodeAt(i);
  };
  writeText(header, bytes.length);
  let at = 0;
  while (at < bytes.length) {
    const byte = bytes[at]!;
    if (byte === QUOTE) {
      const end = Math.min(bytes.length, skipString(bytes, at));
      if (isIrregularString(bytes, at, end)) {
        const text = decodeString(decodeBytes(bytes.subarray(at + 1, end - 1)));
        writeText(encodeWithSafeEscapes(text), bytes.length - end);
      } else {
        for (; at < end; at++) output[written++] = bytes[at]!;
      }
      at = end;
    } else if (byte === SLASH) {
      at = skipSlash(bytes, at);
    } else {
      output[written++] = isLowerCase(byte) ? byte - LOWER_CASE_BIT : byte;
      at++;
    }
  }
  writeText(ending, 0);
  return output.subarray(0, written);
}

/** Writes even a backslash in hex, since readers disagree on what may follow one. */
function encodeWithSafeEscapes(text: string): string {
  const parts = text.split('\\').map((part) => encodeString(part).slice(1, -1));
  return `'${parts.join('\\X2\\005C\\X0\\')}'`;
}
