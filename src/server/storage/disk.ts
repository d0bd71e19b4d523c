import fs from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { randomHex } from '../secrets';

const DISK_ERRORS: Record<string, string> = {
  ENOSPC: 'the server’s disk is full',
  EDQUOT: 'the server’s disk is full',
  EFBIG: 'the server’s disk takes no file so large',
  EROFS: 'the server’s disk is read-only',
  EACCES: 'the server may not write to its data folder',
  EIO: 'the server’s disk is failing',
};

/** Only the user who runs the server may read its data. */
export const PRIVATE_FILE_MODE = 0o600;
const PRIVATE_FOLDER_MODE = 0o700;

/** Gives a system error's code, such as ENOENT, or an empty string for any other error. */
export const errorCodeOf = (error: unknown): string =>
  (error as NodeJS.ErrnoException | undefined)?.code ?? '';

export const describeDiskError = (error: unknown): string | undefined => DISK_ERRORS[errorCodeOf(error)];

/** Resolves to undefined if the operation fails because its file or folder does not exist. */
export async function unlessMissing<Result>(operation: Promise<Result>): Promise<Result | undefined> {
  try {
    return await operation;
  } catch (error) {
    const code = errorCodeOf(error);
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** Lists the names in order, without the files that are still being written. A missing folder counts as empty. */
export async function listFolder(folder: string): Promise<string[]> {
  const names = (await unlessMissing(fs.readdir(folder))) ?? [];
  return names.filter((name) => !name.startsWith('.')).sort();
}

export async function fileSize(path: string): Promise<number | undefined> {
  const stats = await unlessMissing(fs.stat(path));
  return stats?.size;
}

/** Resolves to undefined if the folder was there already. */
export const makeFolder = (path: string): Promise<unknown> =>
  fs.mkdir(path, { recursive: true, mode: PRIVATE_FOLDER_MODE });

/** Makes a hidden name in the same folder as a path, for a file or folder that is not finished. */
export const temporaryPathBeside = (path: string): string => join(dirname(path), `.${randomHex(8)}`);

export const isTemporaryName = (name: string): boolean => /^\.[0-9a-f]{16}$/.test(name);

/** When this resolves the file is on disk, whole. If it fails, or the power does, what was there before stays. */
export async function writeDurably(
  path: string,
  content: string | Uint8Array | AsyncIterable<Uint8Array>,
): Promise<void> {
  const temporaryPath = temporaryPathBeside(path);
  try {
    const file = await fs.open(temporaryPath, 'wx', PRIVATE_FILE_MODE);
    try {
      await fs.writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await fs.rename(temporaryPath, path);
  } catch (error) {
    await fs.rm(temporaryPath, { force: true });
    throw error;
  }
  await syncFolder(dirname(path));
}

export async function syncFile(path: string): Promise<void> {
  const handle = await fs.open(path, 'r+');
  await handle.sync().finally(() => handle.close());
}

/** Flushes a folder's entries to disk. Windows cannot do that, and has no need to. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await fs.open(path);
  await handle.sync().finally(() => handle.close());
}

/** Reads a file, and first creates it if there is none. Of several servers that create it at once, one wins. */
export async function readOrCreate(path: string, makeContent: () => string): Promise<string> {
  const existing = await unlessMissing(fs.readFile(path, 'utf8'));
  if (existing) return existing;
  const temporaryPath = temporaryPathBeside(path);
  await makeFolder(dirname(path));
  await writeDurably(temporaryPath, makeContent());
  try {
    // A hard link never replaces a file, as a rename would.
    await fs.link(temporaryPath, path);
  } catch (error) {
    // Some file systems have no hard links.
    if (errorCodeOf(error) !== 'EEXIST') await fs.rename(temporaryPath, path);
  }
  await fs.rm(temporaryPath, { force: true });
  return fs.readFile(path, 'utf8');
}
