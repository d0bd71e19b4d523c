import type { IfcSource } from './ifc-source';
import { checkSize } from './limits';
import { parseStepSource } from './parse-step-source';
import { decodeText } from './text-file';
import { unpack } from './unpack';

export const isJson = (bytes: Uint8Array): boolean => /^\s*[{[]/.test(decodeText(bytes.subarray(0, 1024)));

export function isGltf(bytes: Uint8Array): boolean {
  const opening = decodeText(bytes.subarray(0, 4096));
  return /^glTF|^\s*\{[^]*"(asset|accessors|bufferViews|scenes)"\s*:\s*[{[]/.test(opening);
}

/** Every file comes in through here. It is either whole IFC in a known schema, or refused with the cause. */
export async function parseIfcSource(file: Uint8Array): Promise<IfcSource> {
  checkSize(file.length);
  const unpacked = unpack(file);
  if (!isJson(unpacked)) {
    const source = parseStepSource(unpacked);
    return { ...source, isAsGiven: source.step.bytes === file };
  }
  const { jsonToStep } = await import('../encodings/json-to-step');
  const { bytes, conversion } = await jsonToStep(unpacked);
  return { ...parseStepSource(bytes), conversion, isAsGiven: false };
}
