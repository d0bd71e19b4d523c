import { fingerprint } from '../../ifc/source/fingerprint';
import { isGltf, isJson } from '../../ifc/source/parse-ifc-source';
import type { FindFile } from '../../renderer/gltf-reader';

/** This many bytes are enough to tell a file's format. */
const SIGNATURE_BYTES = 4096;
const GLTF_RESOURCE = /\.(bin|png|jpe?g|webp|ktx2)$/i;

const bytesIn = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());

/** A file that cannot be read gives no bytes. It goes on as a model, and is reported there. */
const startOf = (file: Blob) => bytesIn(file.slice(0, SIGNATURE_BYTES)).catch(() => new Uint8Array());

const isGltfFile = async (file: Blob): Promise<boolean> => isGltf(await startOf(file));

/** A glTF becomes a model of one element here, since only the page can read it. Any other file stays as it is. */
export async function asModel(file: Blob, fileName: string, find: FindFile): Promise<Blob> {
  if (!(await isGltfFile(file))) return file;
  const [{ readGltf }, { writeContextFile }] = await Promise.all([
    import('../../renderer/gltf-reader'),
    import('../../ifc/encodings/context-file'),
  ]);
  const name = fileName.replace(/\.[^.]*$/, '');
  const sha256 = await fingerprint(await bytesIn(file));
  return new Blob([await writeContextFile(name, sha256, await readGltf(file, find))]);
}

/** Puts each IFCX layer together with the files that it lies over, which are then no models of their own. */
async function stackLayers(
  files: readonly File[],
  named: (name: string) => File | undefined,
): Promise<File[]> {
  if (files.length < 2) return [...files];
  const bases = new Set<File>();
  const stacks = new Map<File, File>();
  for (const file of files) {
    if (!isJson(await startOf(file))) continue;
    const readBase = async (name: string) => {
      const base = name === file.name ? undefined : named(name);
      if (!base) return undefined;
      bases.add(base);
      return bytesIn(base);
    };
    const { mergeImportedLayers } = await import('../../ifc/encodings/ifcx-stack');
    const stack = await mergeImportedLayers(await bytesIn(file), readBase).catch(() => undefined);
    if (stack) stacks.set(file, new File([stack], file.name));
  }
  if (stacks.size === 0) return [...files];
  return files.filter((file) => !bases.has(file)).map((file) => stacks.get(file) ?? file);
}

/** Sorts files that were chosen together into IFC models and glTF context. `find` gives a glTF its buffers and textures. */
export async function groupPickedFiles(
  files: readonly File[],
): Promise<{ models: File[]; contexts: File[]; find: FindFile }> {
  const named = (name: string) => files.find((file) => file.name === name);
  const find: FindFile = (uri) => Promise.resolve(named(decodeURIComponent(uri.replace(/^.*\//s, ''))));
  const areGltf = await Promise.all(files.map(isGltfFile));
  const contexts = files.filter((_, i) => areGltf[i]);
  const isResource = ({ name }: File) => contexts.length > 0 && GLTF_RESOURCE.test(name);
  const others = files.filter((file) => !contexts.includes(file) && !isResource(file));
  return { models: await stackLayers(others, named), contexts, find };
}
