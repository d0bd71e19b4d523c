import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import fs from 'node:fs/promises';
import { dirname, join } from 'node:path';

const TROUBLES: Record<string, string> = {
  ENOSPC: 'the server’s disk is full',
  EDQUOT: 'the server’s disk is full',
  EFBIG: 'the server’s disk takes no file so large',
  EROFS: 'the server’s disk is read-only',
  EACCES: 'the server may not write to its data folder',
  EIO: 'the server’s disk is failing',
};

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? '';
export const diskTrouble = (error: unknown): string | undefined => TROUBLES[codeOf(error)];

export const unlessMissing = <Result>(work: Promise<Result>): Promise<Result | undefined> =>
  work.catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT' && codeOf(error) !== 'ENOTDIR') throw error;
    return undefined;
  });

/** Without the files that are still being written. */
export const namesIn = async (folder: string): Promise<string[]> =>
  ((await unlessMissing(fs.readdir(folder))) ?? []).filter((name) => !name.startsWith('.')).sort();

export const makeFolder = (path: string): Promise<unknown> =>
  fs.mkdir(path, { recursive: true, mode: 0o700 });

/** A name beside a path, for what is not finished. */
export const scratchBeside = (path: string): string => join(dirname(path), `.${randomHex(8)}`);

/** When this resolves the file is on disk, whole. If it fails, or the power does, what was there before stays. */
export async function writeDurably(
  path: string,
  content: string | Uint8Array | AsyncIterable<Uint8Array>,
): Promise<void> {
  const scratch = scratchBeside(path);
  try {
    const file = await fs.open(scratch, 'wx', 0o600);
    try {
      await fs.writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await fs.rename(scratch, path);
  } catch (error) {
    await fs.rm(scratch, { force: true });
    throw error;
  }
  await flush(dirname(path));
}

/** Windows cannot flush a folder, and has no need to. */
export async function flush(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await fs.open(path);
  await handle.sync().finally(() => handle.close());
}

/** Reads a file, which is first made if there is none. Of several servers that make it at once, one wins. */
export async function readOrMake(path: string, make: () => string): Promise<string> {
  const kept = await unlessMissing(fs.readFile(path, 'utf8'));
  if (kept) return kept;
  const scratch = scratchBeside(path);
  await makeFolder(dirname(path));
  await writeDurably(scratch, make());
  await fs
    .link(scratch, path)
    .catch((error: unknown) => (codeOf(error) === 'EEXIST' ? undefined : fs.rename(scratch, path)));
  await fs.rm(scratch, { force: true });
  return fs.readFile(path, 'utf8');
}

export const randomHex = (bytes: number): string => randomBytes(bytes).toString('hex');
export const newSecret = (): string => randomBytes(16).toString('base64url');
export const hashOf = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex');
export const isSameSecret = (a: string, b: string): boolean =>
  timingSafeEqual(Buffer.from(hashOf(a)), Buffer.from(hashOf(b)));
