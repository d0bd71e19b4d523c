import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh';
import type { AssetContainer } from '@babylonjs/core/assetContainer';
import type { Scene } from '@babylonjs/core/scene';
import '@babylonjs/loaders/glTF/2.0/glTFLoader';
import type { IGLTF } from '@babylonjs/loaders/glTF/2.0/glTFLoaderInterfaces';
import type { IGLTFLoaderData } from '@babylonjs/loaders/glTF/glTFFileLoader';
import type { ButtonName } from '../controller-layout';
import type { InputModelData } from './input-mesh';

/** The names of the buttons' nodes in the models of the WebXR input profiles. */
const BUTTON_NODES: readonly (readonly [ButtonName, RegExp])[] = [
  ['trigger', /^xr_standard_trigger_pressed_value/],
  ['stick', /^xr_standard_(thumbstick|touchpad)_pressed_value/],
  ['upper', /^[by]_button_pressed_value/],
  ['lower', /^[ax]_button_pressed_value/],
  ['grip', /^xr_standard_squeeze_pressed_value/],
];
const FIRST_BONE_ALONE = { bones: [0, 0, 0, 0], weights: [1, 0, 0, 0] };
/** In pixels. A controller never fills more of the view than this. */
const TEXTURE_SIZE = 1024;

/** Reads a controller's or a hand's GLB file as one mesh, since each of its buttons would cost a draw call. */
export async function readInputModel(url: string, scene: Scene): Promise<InputModelData> {
  let parsed: IGLTFLoaderData | undefined;
  const onParsed = (data: IGLTFLoaderData) => {
    parsed = data;
  };
  const assets = await LoadAssetContainerAsync(url, scene, {
    pluginExtension: '.glb',
    pluginOptions: { gltf: { skipMaterials: true, createInstances: false, onParsed } },
  });
  try {
    // Babylon adds the joints' parent node as a bone with no index.
    const bones = (assets.skeletons[0]?.bones ?? []).filter((bone) => bone.getIndex() >= 0);
    bones.sort((a, b) => a.getIndex() - b.getIndex());
    return {
      ...mergedGeometryOf(assets.meshes),
      bones: bones.map((bone) => ({
        name: bone.name,
        inverseBind: bone.getAbsoluteInverseBindMatrix().clone(),
      })),
      buttons: buttonCentresOf(assets),
      image: parsed && (await baseColorImageOf(parsed)),
    };
  } finally {
    assets.dispose();
  }
}

function mergedGeometryOf(meshes: readonly AbstractMesh[]): Pick<InputModelData, 'vertices' | 'indices'> {
  const vertices: number[] = [];
  const indices: number[] = [];
  let firstVertex = 0;
  for (const mesh of meshes) {
    for (const index of mesh.getIndices() ?? []) indices.push(firstVertex + index);
    addVertices(vertices, mesh);
    firstVertex += mesh.getTotalVertices();
  }
  return { vertices: Float32Array.from(vertices), indices: Uint32Array.from(indices) };
}

/** Writes them in the order of `INPUT_VERTEX_LAYOUT`. */
function addVertices(vertices: number[], mesh: AbstractMesh): void {
  // In glTF, a skinned mesh is placed by its bones alone.
  const toModel = mesh.skeleton ? Matrix.IdentityReadOnly : mesh.computeWorldMatrix(true);
  const positions = mesh.getVerticesData('position') ?? [];
  const normals = mesh.getVerticesData('normal') ?? [];
  const uvs = mesh.getVerticesData('uv');
  const bones = mesh.getVerticesData('matricesIndices');
  const weights = mesh.getVerticesData('matricesWeights');
  for (let i = 0; i < positions.length / 3; i++) {
    vertices.push(
      ...Vector3.TransformCoordinates(Vector3.FromArray(positions, 3 * i), toModel).asArray(),
      ...Vector3.TransformNormal(Vector3.FromArray(normals, 3 * i), toModel).asArray(),
      ...(uvs?.slice(2 * i, 2 * i + 2) ?? [0, 0]),
      ...(bones?.slice(4 * i, 4 * i + 4) ?? FIRST_BONE_ALONE.bones),
      ...(weights?.slice(4 * i, 4 * i + 4) ?? FIRST_BONE_ALONE.weights),
    );
  }
}

function buttonCentresOf({ transformNodes }: AssetContainer): Map<ButtonName, Vector3> {
  const centres = new Map<ButtonName, Vector3>();
  for (const [name, pattern] of BUTTON_NODES) {
    const bounds = transformNodes.find((node) => pattern.test(node.name))?.getHierarchyBoundingVectors();
    if (bounds && bounds.min.x <= bounds.max.x) centres.set(name, Vector3.Center(bounds.min, bounds.max));
  }
  return centres;
}

/** Each shipped model has at most one colour texture. */
async function baseColorImageOf({ json, bin }: IGLTFLoaderData): Promise<ImageBitmap | undefined> {
  const { materials, textures, images, bufferViews } = json as IGLTF;
  const texture = textures?.[materials?.[0]?.pbrMetallicRoughness?.baseColorTexture?.index ?? -1];
  const view = bufferViews?.[images?.[texture?.source ?? -1]?.bufferView ?? -1];
  if (!view || !bin) return undefined;
  const bytes = await bin.readAsync(view.byteOffset ?? 0, view.byteLength);
  const size = { resizeWidth: TEXTURE_SIZE, resizeHeight: TEXTURE_SIZE };
  return createImageBitmap(new Blob([bytes as BlobPart]), size);
}
