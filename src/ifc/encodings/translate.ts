import { InputError, messageOf } from '../input-error';
import { GLTF_IN_PAGE } from '../source/foreign-files';
import type { Origin } from '../source/parse-ifc-source';
import { decodeText } from '../source/text-file';

export interface Translation {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly origin: Origin;
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function parseJson(bytes: Uint8Array): unknown {
  if (bytes.length > 500e6)
    throw new InputError('a JSON file of over 500 MB cannot be read. Export the model as .ifc');
  try {
    return JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new InputError(`the JSON is cut off or damaged (${messageOf(error)})`);
  }
}

export const isIfcx = (json: unknown): json is Record<string, unknown> =>
  isObject(json) && isObject(json.header) && ('ifcxVersion' in json.header || 'schemas' in json);

/** Writes an IFCX or ifcJSON model out as STEP, so that everything after the intake knows one format. */
export async function translate(bytes: Uint8Array): Promise<Translation> {
  const json = parseJson(bytes);
  const entities: unknown = isObject(json) ? json.data : json;
  try {
    if (isIfcx(json)) return await (await import('./ifcx-to-step')).ifcxToStep(json);
    if (
      Array.isArray(entities) &&
      entities.some((entity) => isObject(entity) && 'globalId' in entity && 'type' in entity)
    )
      return await (await import('./ifcjson-to-step')).ifcJsonToStep(entities, isObject(json) ? json : {});
  } catch (error) {
    throw error instanceof RangeError
      ? new InputError('it nests too deeply, or holds a number that is out of range')
      : error;
  }
  if (isObject(json) && isObject(json.asset)) throw new InputError(GLTF_IN_PAGE);
  throw new InputError('this is JSON, but neither IFCX nor ifcJSON');
}
