import { InputError } from '../input-error';
import { skipBlanks } from '../step/scanning';
import { StepFile } from '../step/step-file';
import { decodeBytes } from '../step/strings';
import { asList, asText } from '../step/values';
import type { IfcEdits } from '../write/write-ifc';
import { describeForeignFile } from './foreign-files';
import { checkSize } from './limits';
import { decodeText } from './text-file';
import { unpack } from './unpack';
import { fromUtf16 } from './utf16';

export type Schema = 'IFC2X3' | 'IFC4' | 'IFC4X3';

/** Of a file that was not STEP, and has been written out as that. */
export interface Origin {
  readonly format: 'IFCX' | 'ifcJSON' | 'glTF';
  readonly warnings: readonly string[];
  layerFor?(edits: IfcEdits, baseName: string): Uint8Array<ArrayBuffer>;
}

/** What the header of a file that was made from glTF names as its source. */
export const CONTEXT_SYSTEM = 'glTF context';

export interface IfcSource {
  readonly origin?: Origin | undefined;
  readonly step: StepFile;
  readonly schema: Schema;
  /** The IFC file as it was saved, out of its archive. The index is over the same bytes, unless they are UTF-16. */
  readonly original: Uint8Array;
  /** Whether the index is over the very bytes that were given. */
  readonly isAsGiven: boolean;
}

const SIGNATURE = 'ISO-10303-21';

export const isJson = (bytes: Uint8Array): boolean => /^\s*[{[]/.test(decodeText(bytes.subarray(0, 1024)));
export const isGltf = (start: Uint8Array): boolean =>
  /^glTF|^\s*\{[^]*"(asset|accessors|bufferViews|scenes)"\s*:\s*[{[]/.test(
    decodeText(start.subarray(0, 4096)),
  );

/** Every file comes in through here. It is either whole IFC in a known schema, or refused with the cause. */
export async function parseIfcSource(file: Uint8Array): Promise<IfcSource> {
  checkSize(file.length);
  const unpacked = unpack(file);
  if (!isJson(unpacked)) {
    const source = takeInStep(unpacked);
    return { ...source, isAsGiven: source.step.bytes === file };
  }
  const { bytes, origin } = await (await import('../encodings/translate')).translate(unpacked);
  return { ...takeInStep(bytes), origin, isAsGiven: false };
}

export function takeInStep(original: Uint8Array): IfcSource {
  const bytes = fromUtf16(original);
  const afterMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  if (bytes.subarray(afterMark).every((byte) => byte > 0 && byte <= 32))
    throw new InputError('the file is empty');
  const start = skipBlanks(bytes, afterMark);
  if (decodeBytes(bytes.subarray(start, start + SIGNATURE.length)).toUpperCase() !== SIGNATURE) {
    throw new InputError(describeForeignFile(bytes.subarray(afterMark)));
  }
  const step = new StepFile(bytes, start);
  const schema = schemaNamed(asText(asList(step.header.get('FILE_SCHEMA')?.[0])[0]).trim());
  const origin =
    step.header.get('FILE_NAME')?.[5] === CONTEXT_SYSTEM
      ? ({ format: 'glTF', warnings: [] } as const)
      : undefined;
  return { step, schema, original, origin, isAsGiven: bytes === original };
}

export function schemaNamed(declared: string): Schema {
  if (/^IFC4X/i.test(declared)) return 'IFC4X3';
  if (/^IFC4/i.test(declared)) return 'IFC4';
  if (/^IFC2X/i.test(declared)) return 'IFC2X3';
  if (!declared) throw new InputError('its header names no schema, so it cannot be read as IFC');
  throw new InputError(`its schema is ${declared}. Sitewalk reads IFC2X3, IFC4 and IFC4X3`);
}
