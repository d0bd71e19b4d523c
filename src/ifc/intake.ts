import { describeForeignFile } from './foreign-files';
import { InputError } from './input-error';
import { checkSize } from './limits';
import { skipBlanks } from './step/scanning';
import { StepFile } from './step/step-file';
import { decodeBytes } from './step/strings';
import { asList, asText } from './step/values';
import { unpack } from './unpack';
import { fromUtf16 } from './utf16';

export type Schema = 'IFC2X3' | 'IFC4' | 'IFC4X3';

export interface IfcSource {
  readonly step: StepFile;
  readonly schema: Schema;
  /** The IFC file as it was saved, out of its archive. The index is over the same bytes, unless they are UTF-16. */
  readonly original: Uint8Array;
  /** Whether the index is over the very bytes that were given. */
  readonly isAsGiven: boolean;
}

const SIGNATURE = 'ISO-10303-21';

/** Every file comes in through here. It is either whole IFC in a known schema, or refused with the cause. */
export function takeIn(file: Uint8Array): IfcSource {
  checkSize(file.length);
  const original = unpack(file);
  const bytes = fromUtf16(original);
  const afterMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  if (bytes.subarray(afterMark).every((byte) => byte > 0 && byte <= 32))
    throw new InputError('the file is empty');
  const start = skipBlanks(bytes, afterMark);
  if (decodeBytes(bytes.subarray(start, start + SIGNATURE.length)).toUpperCase() !== SIGNATURE) {
    throw new InputError(describeForeignFile(bytes.subarray(afterMark)));
  }
  const step = new StepFile(bytes, start);
  return { step, schema: schemaOf(step), original, isAsGiven: bytes === file };
}

function schemaOf(step: StepFile): Schema {
  const declared = asText(asList(step.header.get('FILE_SCHEMA')?.[0])[0]).trim();
  if (/^IFC4X/i.test(declared)) return 'IFC4X3';
  if (/^IFC4/i.test(declared)) return 'IFC4';
  if (/^IFC2X/i.test(declared)) return 'IFC2X3';
  if (!declared) throw new InputError('its header names no schema, so it cannot be read as IFC');
  throw new InputError(`its schema is ${declared}. Sitewalk reads IFC2X3, IFC4 and IFC4X3`);
}
