import { InputError } from '../input-error';
import { isIfcx, isObject, parseJson } from './translate';

const DEEPEST_STACK = 20;

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/**
 * Lays an IFCX file over those that it imports by a bare file name, where they are at hand, and gives the stack as one
 * file. Undefined if there is nothing to lay it over. No address is ever fetched.
 */
export async function stackedOver(
  bytes: Uint8Array,
  fileNamed: (name: string) => Promise<Uint8Array | undefined>,
  depth = 0,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const json = parseJson(bytes);
  if (!isIfcx(json)) return undefined;
  if (depth > DEEPEST_STACK) throw new InputError('its layers import each other in a circle');
  const imports: unknown[][] = [];
  const data: unknown[][] = [];
  for (const entry of listOf(json.imports)) {
    const name = isObject(entry) && typeof entry.uri === 'string' ? entry.uri.replace(/^\.\//, '') : '';
    const below = /^[^/\\:]+$/.test(name) && !/^\.+$/.test(name) ? await fileNamed(name) : undefined;
    const base = below && parseJson((await stackedOver(below, fileNamed, depth + 1)) ?? below);
    imports.push(isIfcx(base) ? listOf(base.imports) : [entry]);
    if (isIfcx(base)) data.push(listOf(base.data));
  }
  if (data.length === 0) return undefined;
  return new TextEncoder().encode(
    JSON.stringify({ ...json, imports: imports.flat(), data: [...data, listOf(json.data)].flat() }),
  );
}
