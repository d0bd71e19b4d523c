import { NullEngine } from '@babylonjs/core/Engines/nullEngine';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader';
import { Mesh } from '@babylonjs/core/Meshes/mesh';
import type { AssetContainer } from '@babylonjs/core/assetContainer';
import { Scene } from '@babylonjs/core/scene';
import '@babylonjs/loaders/glTF/2.0/glTFLoader';
import type { IGLTF, IMaterial } from '@babylonjs/loaders/glTF/2.0/glTFLoaderInterfaces';
import type { IGLTFLoaderData } from '@babylonjs/loaders/glTF/glTFFileLoader';
import { type Axes, pointOutOf } from '../geometry/math/axes';
import { determinant } from '../geometry/math/transform';
import { pointAt, type Vec3 } from '../geometry/math/vector';
import type { Rgba } from '../ifc/body';
import type { ContextMesh } from '../ifc/encodings/context-file';
import { InputError, messageOf } from '../ifc/input-error';
import { toZUp } from '../ifc/meshing/mesher';

/** These change only how a surface looks, or how its numbers are stored. */
const HARMLESS = /^(KHR|EXT)_(materials_|texture_|lights_|mesh_quantization)/;
const UNPAINTED: Rgba = [0.8, 0.8, 0.8, 1];

/** Gives a file that a glTF names, or undefined if it is not at hand. */
export type FindFile = (uri: string) => Promise<Blob | undefined>;

/** A glTF or GLB as coloured triangles, with Z up. Babylon's loader runs without a GPU, and can fetch only what `find` gives. */
export async function readGltf(file: Blob, find: FindFile): Promise<ContextMesh[]> {
  const engine = new NullEngine();
  const urls = [] as string[];
  const scene = Object.assign(new Scene(engine), { useRightHandedSystem: true });
  let gltf = {} as IGLTF;
  let binary = undefined as IGLTFLoaderData['bin'] | undefined;
  const onParsed = ({ json, bin }: IGLTFLoaderData) => {
    gltf = json as IGLTF;
    binary = bin;
    const [needed] = (gltf.extensionsRequired ?? []).filter((name) => !HARMLESS.test(name));
    if (needed) throw new InputError(`it needs ${needed}. Export it again without compression`);
    Object.assign(gltf, { extensionsRequired: [], extensionsUsed: [], animations: undefined });
  };
  async function preprocessUrlAsync(uri: string): Promise<string> {
    const found = await find(uri);
    if (!found) throw new InputError(`${uri} is missing. Choose it together with this file, or use a .glb`);
    return urls[urls.push(URL.createObjectURL(found)) - 1]!;
  }
  async function pictureOf(texture: number): Promise<Blob | undefined> {
    const { uri, bufferView } = gltf.images?.[gltf.textures?.[texture]?.source ?? -1] ?? {};
    if (uri) return uri.startsWith('data:') ? (await fetch(uri)).blob() : find(uri);
    const view = gltf.bufferViews?.[bufferView ?? -1];
    return view && binary
      ? new Blob([(await binary.readAsync(view.byteOffset ?? 0, view.byteLength)) as BlobPart])
      : undefined;
  }
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const isBinary = bytes[0] === 0x67;
    const assets = await LoadAssetContainerAsync(isBinary ? bytes : `data:${await file.text()}`, scene, {
      pluginExtension: isBinary ? '.glb' : '.gltf',
      pluginOptions: { gltf: { skipMaterials: true, createInstances: false, onParsed, preprocessUrlAsync } },
    });
    const colors = await Promise.all((gltf.materials ?? []).map((material) => colorOf(material, pictureOf)));
    return meshesIn(assets, gltf, colors);
  } catch (error) {
    throw new InputError(
      messageOf(error)
        .replace(/^Unable to load from [^]*: (?=it needs|.* is missing)|^Unable to load from [^]{0,9}/, '')
        .slice(-200),
    );
  } finally {
    urls.forEach((url) => URL.revokeObjectURL(url));
    engine.dispose();
  }
}

function meshesIn({ meshes }: AssetContainer, gltf: IGLTF, colors: readonly Rgba[]): ContextMesh[] {
  return meshes.flatMap((mesh) => {
    const positions = mesh instanceof Mesh && mesh.getVerticesData('position');
    const { pointers = [] } =
      (mesh._internalMetadata as { gltf?: { pointers?: string[] } } | undefined)?.gltf ?? {};
    const [, owner, number] = /\/meshes\/(\d+)\/primitives\/(\d+)/.exec(pointers.join()) ?? [];
    const { material = -1, mode = 4 }: { material?: number; mode?: number } =
      gltf.meshes?.[Number(owner)]?.primitives[Number(number)] ?? {};
    if (!positions || mode < 4) return [];
    const { m } = mesh.computeWorldMatrix(true);
    const [x, y, z, origin] = [0, 4, 8, 12].map((at) => toZUp(m[at]!, m[at + 1]!, m[at + 2]!)) as [
      Vec3,
      Vec3,
      Vec3,
      Vec3,
    ];
    const axes: Axes = { origin, x, y, z };
    const points = Array.from({ length: positions.length / 3 }, (_, i) =>
      pointOutOf(axes, pointAt(positions, i)),
    );
    const corners = mesh.getIndices()?.length ? [...mesh.getIndices()!] : [...points.keys()];
    const indices =
      mode === 4
        ? corners
        : corners.slice(2).flatMap((corner, i) => [corners[mode === 5 ? i : 0]!, corners[i + 1]!, corner]);
    return {
      points,
      indices: determinant(axes) < 0 ? indices.reverse() : indices,
      color: colors[material] ?? UNPAINTED,
    };
  });
}

/** The view has no textures, so a picture counts as its mean colour. */
async function colorOf(
  { pbrMetallicRoughness: paint, alphaMode }: IMaterial,
  pictureOf: (texture: number) => Promise<Blob | undefined>,
): Promise<Rgba> {
  const [red = 1, green = 1, blue = 1, opacity = 1] = paint?.baseColorFactor ?? [];
  const mean = (paint?.baseColorTexture &&
    (await pictureOf(paint.baseColorTexture.index)
      .then(meanOf)
      .catch(() => undefined))) ?? [1, 1, 1];
  const shown = (channel: number, i: number) =>
    mean[i]! * Math.min(1, channel <= 0.0031308 ? 12.92 * channel : 1.055 * channel ** (1 / 2.4) - 0.055);
  return [
    shown(red, 0),
    shown(green, 1),
    shown(blue, 2),
    String(alphaMode) === 'BLEND' ? Math.max(0.1, opacity) : 1,
  ];
}

async function meanOf(picture: Blob | undefined): Promise<number[] | undefined> {
  if (!picture) return undefined;
  const context = new OffscreenCanvas(16, 16).getContext('2d')!;
  context.drawImage(
    await createImageBitmap(picture, { resizeWidth: 16, resizeHeight: 16, resizeQuality: 'high' }),
    0,
    0,
  );
  const { data } = context.getImageData(0, 0, 16, 16);
  const sumOf = (channel: number) =>
    data.reduce(
      (sum, alpha, i) => (i % 4 === 3 ? sum + alpha * (channel < 3 ? data[i - 3 + channel]! : 255) : sum),
      0,
    );
  return [0, 1, 2].map((channel) => sumOf(channel) / (sumOf(3) || 1));
}
