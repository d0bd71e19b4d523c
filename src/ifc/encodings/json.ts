import { InputError, messageOf } from '../input-error';
import { decodeText } from '../source/text-file';

export type JsonObject = Record<string, unknown>;

/** A string cannot be much longer than this. In bytes. */
const LARGEST_JSON = 500e6;

export const isJsonObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function parseJson(bytes: Uint8Array): unknown {
  if (bytes.length > LARGEST_JSON)
    throw new InputError('a JSON file of over 500 MB cannot be read. Export the model as .ifc');
  try {
    return JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new InputError(`the JSON is cut off or damaged (${messageOf(error)})`);
  }
}

export const isIfcx = (json: unknown): json is JsonObject =>
  isJsonObject(json) && isJsonObject(json.header) && ('ifcxVersion' in json.header || 'schemas' in json);

/** Writes an object with the given fields, followed by `data`, which has each of its entries on a line of its own. */
export function encodeJsonWithData(fields: object, entries: readonly string[]): Uint8Array<ArrayBuffer> {
  const unclosed = JSON.stringify(fields).slice(0, -1);
  return new TextEncoder().encode(`${unclosed},"data":[\n${entries.join(',\n')}\n]}\n`);
}
