import { InputError } from '../input-error';
import { schemaNamed } from '../schemas/schema';
import { skipBlanks } from '../step/scanning';
import { StepFile } from '../step/step-file';
import { decodeBytes } from '../step/strings';
import { asList, asText } from '../step/values';
import { describeForeignFile } from './foreign-files';
import type { IfcSource, SourceConversion } from './ifc-source';
import { fromUtf16 } from './utf16';

/** A file that was converted from glTF names this as its originating system. */
export const GLTF_ORIGINATING_SYSTEM = 'glTF context';

const SIGNATURE = 'ISO-10303-21';
/** The index of the originating system in the header's FILE_NAME. */
const ORIGINATING_SYSTEM = 5;

/** Checks and indexes a file in the STEP encoding. */
export function parseStepSource(original: Uint8Array): IfcSource {
  const bytes = fromUtf16(original);
  const hasByteOrderMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const textStart = hasByteOrderMark ? 3 : 0;
  const text = bytes.subarray(textStart);
  if (text.every((byte) => byte > 0 && byte <= 32)) throw new InputError('the file is empty');
  const start = skipBlanks(bytes, textStart);
  const signature = decodeBytes(bytes.subarray(start, start + SIGNATURE.length));
  if (signature.toUpperCase() !== SIGNATURE) throw new InputError(describeForeignFile(text));

  const step = new StepFile(bytes, start);
  const [declaredSchema] = asList(step.header.get('FILE_SCHEMA')?.[0]);
  const schema = schemaNamed(asText(declaredSchema).trim());
  const wasGltf = step.header.get('FILE_NAME')?.[ORIGINATING_SYSTEM] === GLTF_ORIGINATING_SYSTEM;
  const conversion: SourceConversion | undefined = wasGltf ? { format: 'glTF', warnings: [] } : undefined;
  return { step, schema, original, conversion, isAsGiven: bytes === original };
}
