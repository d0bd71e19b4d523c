import { NullEngine, NullEngineOptions } from '@babylonjs/core/Engines/nullEngine';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh';
import { Mesh } from '@babylonjs/core/Meshes/mesh';
import { Scene } from '@babylonjs/core/scene';
import '@babylonjs/loaders/glTF/2.0/glTFLoader';
import type { IGLTF, IMaterial } from '@babylonjs/loaders/glTF/2.0/glTFLoaderInterfaces';
import type { IGLTFLoaderData } from '@babylonjs/loaders/glTF/glTFFileLoader';
import { type Axes, pointFromLocal } from '../geometry/math/axes';
import { itemAt } from '../geometry/math/lists';
import { determinant } from '../geometry/math/transform';
import { pointAt, type Vec3 } from '../geometry/math/vector';
import type { Rgba } from '../ifc/body';
import type { ContextMesh } from '../ifc/encodings/context-file';
import { InputError, messageOf } from '../ifc/input-error';
import { toZUp } from '../ifc/meshing/mesher';

/** These extensions change only how a surface looks, or how its numbers are stored. */
const IGNORABLE_EXTENSIONS = /^(KHR|EXT)_(materials_|texture_|lights_|mesh_quantization)/;
/** Babylon puts this before the cause of a failure. */
const LOADER_ERROR_PREFIX =
  /^Unable to load from [^]*: (?=it needs|.* is missing)|^Unable to load from [^]{0,9}/;
const DEFAULT_COLOR: Rgba = [0.8, 0.8, 0.8, 1];
const WHITE: Vec3 = [1, 1, 1];
/** A GLB starts with the letters "glTF". */
const GLB_FIRST_BYTE = 0x67;
/** A texture is scaled down to this many pixels a side before its mean is taken. */
const THUMBNAIL_SIZE = 16;

// These are glTF's primitive modes. Lower ones are points and lines, and the highest is a fan.
const MODE_TRIANGLES = 4;
const MODE_TRIANGLE_STRIP = 5;

/** Gives a file that a glTF names, or undefined if it is not at hand. */
export type FindFile = (uri: string) => Promise<Blob | undefined>;

type FindTextureImage = (textureIndex: number) => Promise<Blob | undefined>;

/**
 * Reads a glTF or GLB as coloured triangles, with Z up.
 * Babylon's loader runs without a GPU, and can fetch only what `findFile` gives.
 */
export async function readGltf(file: Blob, findFile: FindFile): Promise<ContextMesh[]> {
  // Each new engine sets the precision of all matrices, and the renderer needs float64.
  const engine = new NullEngine({ ...new NullEngineOptions(), useHighPrecisionMatrix: true });
  const scene = new Scene(engine);
  scene.useRightHandedSystem = true;
  const objectUrls: string[] = [];
  let gltf = {} as IGLTF;
  let binaryChunk: IGLTFLoaderData['bin'] = null;

  function onParsed({ json, bin }: IGLTFLoaderData): void {
    gltf = json as IGLTF;
    binaryChunk = bin;
    const [unsupported] = (gltf.extensionsRequired ?? []).filter((name) => !IGNORABLE_EXTENSIONS.test(name));
    if (unsupported) throw new InputError(`it needs ${unsupported}. Export it again without compression`);
    gltf.extensionsRequired = [];
    gltf.extensionsUsed = [];
    gltf.animations = undefined;
  }

  async function preprocessUrlAsync(uri: string): Promise<string> {
    const found = await findFile(uri);
    if (!found) throw new InputError(`${uri} is missing. Choose it together with this file, or use a .glb`);
    const url = URL.createObjectURL(found);
    objectUrls.push(url);
    return url;
  }

  async function findTextureImage(textureIndex: number): Promise<Blob | undefined> {
    const imageIndex = gltf.textures?.[textureIndex]?.source ?? -1;
    const { uri, bufferView } = gltf.images?.[imageIndex] ?? {};
    if (uri) return uri.startsWith('data:') ? (await fetch(uri)).blob() : findFile(uri);
    const view = gltf.bufferViews?.[bufferView ?? -1];
    if (!view || !binaryChunk) return undefined;
    const bytes = await binaryChunk.readAsync(view.byteOffset ?? 0, view.byteLength);
    return new Blob([bytes as BlobPart]);
  }

  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const isBinary = bytes[0] === GLB_FIRST_BYTE;
    const assets = await LoadAssetContainerAsync(isBinary ? bytes : `data:${await file.text()}`, scene, {
      pluginExtension: isBinary ? '.glb' : '.gltf',
      pluginOptions: { gltf: { skipMaterials: true, createInstances: false, onParsed, preprocessUrlAsync } },
    });
    const materials = gltf.materials ?? [];
    const colors = await Promise.all(materials.map((material) => colorOf(material, findTextureImage)));
    return assets.meshes.flatMap((mesh) => toContextMesh(mesh, gltf, colors) ?? []);
  } catch (error) {
    throw new InputError(messageOf(error).replace(LOADER_ERROR_PREFIX, '').slice(-200));
  } finally {
    for (const url of objectUrls) URL.revokeObjectURL(url);
    engine.dispose();
  }
}

/** Gives undefined for a mesh that has no triangles. */
function toContextMesh(mesh: AbstractMesh, gltf: IGLTF, colors: readonly Rgba[]): ContextMesh | undefined {
  const positions = mesh instanceof Mesh && mesh.getVerticesData('position');
  const { material = -1, mode = MODE_TRIANGLES } = primitiveOf(mesh, gltf);
  if (!positions || mode < MODE_TRIANGLES) return undefined;
  const axes = worldAxesOf(mesh);
  const points = Array.from({ length: positions.length / 3 }, (_, i) =>
    pointFromLocal(axes, pointAt(positions, i)),
  );
  const givenIndices = mesh.getIndices();
  const indices = toTriangleList(givenIndices?.length ? [...givenIndices] : [...points.keys()], mode);
  const isMirrored = determinant(axes) < 0;
  return {
    points,
    indices: isMirrored ? indices.reverse() : indices,
    color: colors[material] ?? DEFAULT_COLOR,
  };
}

/** Finds the glTF primitive that a mesh was made from, by the JSON pointer that Babylon leaves on the mesh. */
function primitiveOf(mesh: AbstractMesh, gltf: IGLTF): { material?: number; mode?: number } {
  const metadata = mesh._internalMetadata as { gltf?: { pointers?: string[] } } | undefined;
  const pointers = metadata?.gltf?.pointers ?? [];
  const [, meshIndex, primitiveIndex] = /\/meshes\/(\d+)\/primitives\/(\d+)/.exec(pointers.join()) ?? [];
  return gltf.meshes?.[Number(meshIndex)]?.primitives[Number(primitiveIndex)] ?? {};
}

function worldAxesOf(mesh: AbstractMesh): Axes {
  const matrix: ArrayLike<number> = mesh.computeWorldMatrix(true).m;
  const column = (start: number) => toZUp(matrix[start]!, matrix[start + 1]!, matrix[start + 2]!);
  return { origin: column(12), x: column(0), y: column(4), z: column(8) };
}

/** Expands a triangle strip or fan into three indices for each triangle. */
function toTriangleList(indices: number[], mode: number): number[] {
  if (mode === MODE_TRIANGLES) return indices;
  return indices.slice(2).flatMap((third, i) => {
    const first = itemAt(indices, mode === MODE_TRIANGLE_STRIP ? i : 0);
    return [first, itemAt(indices, i + 1), third];
  });
}

/** The model is drawn without textures, so a texture counts as its mean colour. */
async function colorOf(material: IMaterial, findTextureImage: FindTextureImage): Promise<Rgba> {
  const { baseColorFactor, baseColorTexture } = material.pbrMetallicRoughness ?? {};
  const [red = 1, green = 1, blue = 1, opacity = 1] = baseColorFactor ?? [];
  let mean = WHITE;
  if (baseColorTexture)
    mean = await findTextureImage(baseColorTexture.index)
      .then(meanColorOf)
      .catch(() => WHITE);
  return [
    mean[0] * linearToSrgb(red),
    mean[1] * linearToSrgb(green),
    mean[2] * linearToSrgb(blue),
    String(material.alphaMode) === 'BLEND' ? Math.max(0.1, opacity) : 1,
  ];
}

function linearToSrgb(channel: number): number {
  return Math.min(1, channel <= 0.0031308 ? 12.92 * channel : 1.055 * channel ** (1 / 2.4) - 0.055);
}

/** Each pixel is weighted by its opacity. */
async function meanColorOf(image: Blob | undefined): Promise<Vec3> {
  if (!image) return WHITE;
  const size = THUMBNAIL_SIZE;
  const context = new OffscreenCanvas(size, size).getContext('2d');
  if (!context) return WHITE;
  const thumbnail = await createImageBitmap(image, {
    resizeWidth: size,
    resizeHeight: size,
    resizeQuality: 'high',
  });
  context.drawImage(thumbnail, 0, 0);
  const { data } = context.getImageData(0, 0, size, size);
  const meanOf = (channel: number) => {
    let sum = 0;
    let fullSum = 0;
    for (let at = 0; at < data.length; at += 4) {
      const alpha = data[at + 3]!;
      sum += alpha * data[at + channel]!;
      fullSum += alpha * 255;
    }
    return sum / (fullSum || 1);
  };
  return [meanOf(0), meanOf(1), meanOf(2)];
}
