import { type UnzipFileInfo, unzipSync } from 'fflate';
import { itemAt } from '../../geometry/math/lists';
import { InputError } from '../input-error';
import { checkSize, DEEPEST_ARCHIVE } from './limits';

/** Matches folders, and the files that macOS and Windows add to an archive. */
const IGNORED_ENTRY = /(^|[/\\])(__MACOSX[/\\]|\._|\.DS_Store$|Thumbs\.db$)|[/\\]$/i;

export const isIgnoredZipEntry = (name: string): boolean => IGNORED_ENTRY.test(name);
export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2]! < 8;

/** Extracts the model from a zip or .ifczip. Any other file comes back as it is. */
export function unpack(bytes: Uint8Array, depth = 1): Uint8Array {
  if (!isZip(bytes)) return bytes;
  if (depth > DEEPEST_ARCHIVE)
    throw new InputError(`it nests archives more than ${DEEPEST_ARCHIVE} deep. Unpack it first`);
  const { name, originalSize } = chooseModel(
    entriesIn(bytes).filter((entry) => !isIgnoredZipEntry(entry.name)),
  );
  checkSize(originalSize, 'it unpacks to');
  // fflate unpacks into exactly the size that the archive states, so a false one cannot fill the memory.
  const contents = extract(bytes, (entry) => entry.name === name && entry.originalSize === originalSize);
  return unpack(itemAt(contents, 0), depth + 1);
}

/** fflate lists an archive only by offering each entry to a filter. */
function entriesIn(bytes: Uint8Array): UnzipFileInfo[] {
  const entries: UnzipFileInfo[] = [];
  extract(bytes, (entry) => {
    entries.push(entry);
    return false;
  });
  return entries;
}

function extract(bytes: Uint8Array, filter: (entry: UnzipFileInfo) => boolean): Uint8Array[] {
  try {
    return Object.values(unzipSync(bytes, { filter }));
  } catch (cause) {
    throw new InputError('the archive is damaged, cut off or locked with a password', { cause });
  }
}

function chooseModel(entries: UnzipFileInfo[]): UnzipFileInfo {
  const named = (pattern: RegExp) => entries.filter(({ name }) => pattern.test(name));
  const candidatesByRank = [
    named(/\.ifc$/i),
    named(/\.(ifczip|zip|ifcxml|ifcx|ifcjson)$/i),
    entries.length === 1 ? entries : [],
  ];
  const [model, ...others] = candidatesByRank.find((candidates) => candidates.length > 0) ?? [];
  if (!model && named(/markup\.bcf$/i).length > 0)
    throw new InputError('this is a BCF file. Open its model first, and then this');
  if (!model) throw new InputError('the archive holds no IFC file');
  if (others.length === 0) return model;
  const names = [model, ...others]
    .slice(0, 3)
    .map(({ name }) => name)
    .join(', ');
  throw new InputError(
    `the archive holds ${others.length + 1} models (${names}). Unpack it, and open them together`,
  );
}
