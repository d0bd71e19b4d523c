import { fingerprint } from '../../ifc/source/fingerprint';
import { isGltf, isJson } from '../../ifc/source/parse-ifc-source';
import type { FindFile } from '../../renderer/gltf-reader';

const bytesIn = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());
/** One that cannot be read goes on as a model, and is reported there. */
const startOf = (file: Blob) => bytesIn(file.slice(0, 4096)).catch(() => new Uint8Array());

export const isContext = async (file: Blob): Promise<boolean> => isGltf(await startOf(file));

/** A glTF becomes a model of one element here, since only the page can read it. Any other file stays as it is. */
export async function asModel(file: Blob, fileName: string, find: FindFile): Promise<Blob> {
  if (!(await isContext(file))) return file;
  const [{ readGltf }, { contextFile }] = await Promise.all([
    import('../../renderer/gltf-reader'),
    import('../../ifc/encodings/context-file'),
  ]);
  return new Blob([
    await contextFile(
      fileName.replace(/\.[^.]*$/, ''),
      await fingerprint(await bytesIn(file)),
      await readGltf(file, find),
    ),
  ]);
}

/** Of files that were chosen together, the models. What one of them needs, such as a glTF's buffers or an IFCX layer's base, goes with it. */
export async function sortOut(
  files: readonly File[],
): Promise<{ models: File[]; contexts: File[]; find: FindFile }> {
  const named = (name: string) => files.find((file) => file.name === name);
  const find: FindFile = (uri) => Promise.resolve(named(decodeURIComponent(uri.split('/').at(-1)!)));
  const kinds = await Promise.all(files.map(isContext));
  const contexts = files.filter((_, i) => kinds[i]);
  const rest = files.filter(
    (file, i) => !kinds[i] && !(contexts.length > 0 && /\.(bin|png|jpe?g|webp|ktx2)$/i.test(file.name)),
  );
  const used = new Set<File | undefined>();
  const stacks = new Map<File, File>();
  const below = async (name: string) => (used.add(named(name)), named(name) && bytesIn(named(name)!));
  for (const file of rest.length > 1 ? rest : []) {
    if (!isJson(await startOf(file))) continue;
    const { stackedOver } = await import('../../ifc/encodings/ifcx-stack');
    const stack = await stackedOver(await bytesIn(file), (name) =>
      name === file.name ? Promise.resolve(undefined) : below(name),
    ).catch(() => undefined);
    if (stack) stacks.set(file, new File([stack], file.name));
  }
  return {
    models: rest
      .filter((file) => stacks.size === 0 || !used.has(file))
      .map((file) => stacks.get(file) ?? file),
    contexts,
    find,
  };
}
