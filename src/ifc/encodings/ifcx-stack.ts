import { InputError } from '../input-error';
import { isIfcx, isJsonObject, parseJson } from './json';

const DEEPEST_STACK = 20;

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** Gives the file name in an import. Returns undefined for any path or address. */
function bareFileName(entry: unknown): string | undefined {
  if (!isJsonObject(entry) || typeof entry.uri !== 'string') return undefined;
  const name = entry.uri.replace(/^\.\//, '');
  return /^[^/\\:]+$/.test(name) && !/^\.+$/.test(name) ? name : undefined;
}

/**
 * Merges an IFCX file with the layers that it imports by a bare file name, where `readFile` has them.
 * Returns undefined if there is nothing to merge it with. No address is ever fetched.
 */
export async function mergeImportedLayers(
  bytes: Uint8Array,
  readFile: (name: string) => Promise<Uint8Array | undefined>,
  depth = 0,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const json = parseJson(bytes);
  if (!isIfcx(json)) return undefined;
  if (depth > DEEPEST_STACK) throw new InputError('its layers import each other in a circle');
  const imports: unknown[][] = [];
  const layers: unknown[][] = [];
  for (const entry of listOf(json.imports)) {
    const name = bareFileName(entry);
    const imported = name === undefined ? undefined : await readFile(name);
    const merged = imported && (await mergeImportedLayers(imported, readFile, depth + 1));
    const base = imported && parseJson(merged ?? imported);
    if (isIfcx(base)) {
      imports.push(listOf(base.imports));
      layers.push(listOf(base.data));
    } else {
      imports.push([entry]);
    }
  }
  if (layers.length === 0) return undefined;
  const data = [...layers, listOf(json.data)].flat();
  return new TextEncoder().encode(JSON.stringify({ ...json, imports: imports.flat(), data }));
}
