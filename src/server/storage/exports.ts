import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { HttpError } from '../http-error';
import { randomHex } from '../secrets';
import { listFolder, writeDurably } from './disk';

const MAX_FILES = 500;
const MAX_NAME_LENGTH = 70;
/** These are what Sitewalk exports. A guest could otherwise leave a program on the host's computer. */
const ALLOWED_EXTENSIONS = /\.(ifc|ifczip|ifcx|ifcjson|bcf|pdf|dxf|svg|sitewalk|glb|csv|png|zip)$/;

/**
 * Stores a file that was exported in a headset, and returns its path.
 *
 * @param readContent is told how many bytes the folder still has space for
 */
export async function storeExport(
  folder: string,
  fileName: string,
  maxFolderBytes: number,
  readContent: (maxBytes: number) => AsyncIterable<Uint8Array>,
): Promise<string> {
  if (!ALLOWED_EXTENSIONS.test(fileName))
    throw new HttpError(415, 'that is no kind of file that Sitewalk exports');
  const names = await listFolder(folder);
  if (names.length >= MAX_FILES) throw new HttpError(413, `the host has ${MAX_FILES} exports already`);
  const files = await Promise.all(names.map((name) => stat(join(folder, name))));
  const usedBytes = files.reduce((sum, { size }) => sum + size, 0);
  const freeBytes = Math.max(0, maxFolderBytes - usedBytes);
  const path = join(folder, storedNameFor(fileName));
  await writeDurably(path, readContent(freeBytes));
  return path;
}

/** The stored name is unique, sorts by time, and is safe to use in a path. */
function storedNameFor(fileName: string): string {
  const timestamp = new Date().toISOString().replace(/[-:]|\..*/g, '');
  const safeName = fileName.replace(/[^\p{L}\p{N} ._-]/gu, '_').slice(-MAX_NAME_LENGTH);
  return `${timestamp}-${randomHex(2)}-${safeName}`;
}
