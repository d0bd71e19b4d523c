import { readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { aboutFile, InputError } from '../ifc/input-error';
import { checkSize } from '../ifc/source/limits';
import { isJson } from '../ifc/source/parse-ifc-source';
import { loadModel } from '../model/load-model';
import { startMesherThread } from '../server/models/meshers';
import { showProgress } from './progress';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

/** Runs work on a file, and names that file in any failure. */
export async function withFile<Result>(path: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
    throw aboutFile(path, cause ?? error);
  }
}

async function readBytes(path: string): Promise<Uint8Array<ArrayBuffer>> {
  checkSize((await stat(path)).size);
  return readFile(path);
}

/** An IFCX layer comes with those files of its own folder that it imports, as one stack. */
export async function readSource(
  path: string,
): Promise<{ bytes: Uint8Array<ArrayBuffer>; isStack: boolean }> {
  const bytes = await readBytes(path);
  const beside = (name: string) =>
    name === basename(path)
      ? Promise.resolve(undefined)
      : readBytes(join(dirname(path), name)).catch(() => undefined);
  const stack = isJson(bytes)
    ? await (await import('../ifc/encodings/ifcx-stack')).stackedOver(bytes, beside)
    : undefined;
  return { bytes: stack ?? bytes, isStack: stack !== undefined };
}

export function readModel(path: string): ReturnType<typeof loadModel> {
  const name = basename(path);
  const report = (fraction: number) => showProgress(`Meshing ${name}: ${Math.round(100 * fraction)}%`);
  showProgress(`Reading ${name}`);
  return withFile(path, async () =>
    loadModel(name, (await readSource(path)).bytes, { start: startMesherThread }, report),
  ).finally(showProgress);
}

/** Writes beside the target and then renames, so that a failure leaves no partial file. */
export function writeOutput(path: string, bytes: Uint8Array, inputs: readonly string[]): Promise<void> {
  return withFile(path, async () => {
    const existing = await realpath(path).catch(() => undefined);
    const sources = await Promise.all(inputs.map((input) => realpath(input).catch(() => input)));
    if (existing && sources.includes(existing))
      throw new InputError('this is an input. Give the output another name');
    const partial = `${path}.${process.pid}.partial`;
    try {
      await writeFile(partial, bytes);
      await rename(partial, path);
    } finally {
      await rm(partial, { force: true });
    }
  });
}
