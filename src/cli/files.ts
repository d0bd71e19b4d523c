import { readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError, withFileName } from '../ifc/input-error';
import { checkSize } from '../ifc/source/limits';
import { isJson } from '../ifc/source/parse-ifc-source';
import { loadModel } from '../model/load-model';
import { startMesherThread } from '../server/models/meshers';
import { clearProgress, showPercentage, showProgress } from './terminal';

const FILE_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

/** Runs a task on a file, and names that file in any failure. */
export async function withFile<Result>(path: string, task: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await task();
  } catch (error) {
    const cause = FILE_ERRORS[(error as NodeJS.ErrnoException).code ?? ''];
    throw withFileName(path, cause ?? error);
  }
}

async function readBytes(path: string): Promise<Uint8Array<ArrayBuffer>> {
  const { size } = await stat(path);
  checkSize(size);
  return readFile(path);
}

/** Reads a model's file. An IFCX layer comes with the files that it imports from its own folder, as one stack. */
export async function readSource(
  path: string,
): Promise<{ bytes: Uint8Array<ArrayBuffer>; isStack: boolean }> {
  const bytes = await readBytes(path);
  if (!isJson(bytes)) return { bytes, isStack: false };
  async function readSibling(name: string): Promise<Uint8Array<ArrayBuffer> | undefined> {
    if (name === basename(path)) return undefined;
    return readBytes(join(dirname(path), name)).catch(() => undefined);
  }
  const { mergeImportedLayers } = await import('../ifc/encodings/ifcx-stack');
  const stack = await mergeImportedLayers(bytes, readSibling);
  return { bytes: stack ?? bytes, isStack: stack !== undefined };
}

export function readModel(path: string): ReturnType<typeof loadModel> {
  const name = basename(path);
  const onProgress = (fraction: number) => showPercentage(`Meshing ${name}`, fraction);
  showProgress(`Reading ${name}`);
  return withFile(path, async () => {
    const { bytes } = await readSource(path);
    return loadModel(name, bytes, { start: startMesherThread }, onProgress);
  }).finally(clearProgress);
}

/** Writes beside the target and then renames, so that a failure leaves no partial file. */
export function writeOutput(path: string, bytes: Uint8Array, inputPaths: readonly string[]): Promise<void> {
  return withFile(path, async () => {
    if (await isOneOf(path, inputPaths))
      throw new InputError('this is an input. Give the output another name');
    const partialPath = `${path}.${process.pid}.partial`;
    try {
      await writeFile(partialPath, bytes);
      await rename(partialPath, path);
    } finally {
      await rm(partialPath, { force: true });
    }
  });
}

/** Whether a path leads to the same file as one of the others, after following symbolic links. */
async function isOneOf(path: string, others: readonly string[]): Promise<boolean> {
  const realPath = await realpath(path).catch(() => undefined);
  const realOthers = await Promise.all(others.map((other) => realpath(other).catch(() => other)));
  return realPath !== undefined && realOthers.includes(realPath);
}
