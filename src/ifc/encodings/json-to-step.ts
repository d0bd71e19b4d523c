import { InputError } from '../input-error';
import { GLTF_IN_PAGE } from '../source/foreign-files';
import type { ConvertedFile } from '../source/ifc-source';
import { isIfcx, isJsonObject, parseJson } from './json';

const isIfcJsonEntity = (value: unknown) => isJsonObject(value) && 'globalId' in value && 'type' in value;

/** Converts an IFCX or ifcJSON model to STEP, so that all later code has to know only one encoding. */
export async function jsonToStep(bytes: Uint8Array): Promise<ConvertedFile> {
  const json = parseJson(bytes);
  const entities: unknown = isJsonObject(json) ? json.data : json;
  try {
    if (isIfcx(json)) {
      const { ifcxToStep } = await import('./ifcx-to-step');
      return await ifcxToStep(json);
    }
    if (Array.isArray(entities) && entities.some(isIfcJsonEntity)) {
      const { ifcJsonToStep } = await import('./ifcjson-to-step');
      return await ifcJsonToStep(entities, isJsonObject(json) ? json : {});
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError('it nests too deeply, or holds a number that is out of range');
  }
  if (isJsonObject(json) && isJsonObject(json.asset)) throw new InputError(GLTF_IN_PAGE);
  throw new InputError('this is JSON, but neither IFCX nor ifcJSON');
}
