import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial';
import { Color3 } from '@babylonjs/core/Maths/math.color';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector';
import { Mesh } from '@babylonjs/core/Meshes/mesh';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode';
import type { AssetContainer } from '@babylonjs/core/assetContainer';
import type { Vec3 } from '../../src/geometry/math/vector';
import type { FloatingOrigin } from '../../src/renderer/floating-origin';
import type { InputSource } from './input-source';

const MODEL_URLS = import.meta.glob<string>(
  '../../node_modules/@webxr-input-profiles/assets/dist/profiles/{meta-quest-touch-plus,meta-quest-touch-pro,oculus-touch-v3,pico-4,generic-trigger-squeeze-thumbstick,generic-hand}/{left,right}.glb',
  { eager: true, query: '?url', import: 'default' },
);
const FALLBACK_PROFILE = 'generic-trigger-squeeze-thumbstick';
const HAND_MATERIAL = { albedoColor: new Color3(0.42, 0.48, 0.58), metallic: 0, roughness: 0.8 };
/** The names of the buttons' nodes in the models of the WebXR input profiles. */
const BUTTON_NODES = {
  trigger: /^xr_standard_trigger_pressed_value/,
  stick: /^xr_standard_thumbstick_pressed_value/,
  upper: /^[by]_button_pressed_value/,
  lower: /^[ax]_button_pressed_value/,
  grip: /^xr_standard_squeeze_pressed_value/,
};

export type ButtonName = keyof typeof BUTTON_NODES;

function modelUrl({ profiles, handedness, hand }: XRInputSource): string | undefined {
  const side = handedness === 'left' ? 'left' : 'right';
  // A hand whose joints are not given cannot be drawn as a hand, and is no controller either.
  if (!hand && profiles.some((profile) => profile.includes('hand'))) return undefined;
  const candidates = hand ? ['generic-hand'] : [...profiles, FALLBACK_PROFILE];
  for (const profile of candidates)
    for (const [path, url] of Object.entries(MODEL_URLS))
      if (path.endsWith(`/${profile}/${side}.glb`)) return url;
  return undefined;
}

/** The 3D model of a controller or a hand, from those that the app ships. */
export class InputSourceModel {
  isLoaded = false;
  private readonly node: TransformNode;
  private readonly buttons = new Map<ButtonName, Vector3>();
  private assets: AssetContainer | undefined;

  constructor(
    private readonly source: InputSource,
    parent: TransformNode,
  ) {
    this.node = new TransformNode(source.id, parent.getScene());
    this.node.parent = parent;
    // Without its model a controller still has its ray, and works.
    this.load().catch(() => undefined);
  }

  update(): void {
    const { grip, handJoints, isHand } = this.source;
    this.node.setEnabled(isHand ? handJoints.size > 0 : grip !== undefined);
    if (isHand) this.poseBones();
    else if (grip) applyPose(this.node, grip.pose);
  }

  /** Gives where each button is, in project coordinates. */
  buttonPositions(space: FloatingOrigin): Map<ButtonName, Vec3> {
    const matrix = this.node.computeWorldMatrix(true);
    return new Map(
      [...this.buttons].map(([name, at]) => [
        name,
        space.fromScene(Vector3.TransformCoordinates(at, matrix)),
      ]),
    );
  }

  dispose(): void {
    this.node.dispose();
    this.assets?.dispose();
  }

  private poseBones(): void {
    for (const bone of this.assets?.transformNodes ?? []) {
      const pose = this.source.handJoints.get(bone.name);
      if (pose) applyPose(bone, pose);
    }
  }

  private async load(): Promise<void> {
    const url = modelUrl(this.source.native);
    if (!url) return;
    await import('@babylonjs/loaders/glTF/2.0/glTFLoader');
    const assets = await LoadAssetContainerAsync(url, this.node.getScene(), { pluginExtension: '.glb' });
    this.assets = assets;
    if (this.node.isDisposed()) return assets.dispose();
    if (this.source.isHand) this.showHand(assets);
    else this.showController(assets);
    this.isLoaded = true;
  }

  private showHand(assets: AssetContainer): void {
    assets.addAllToScene();
    for (const root of assets.rootNodes) root.parent = this.node;
    for (const mesh of assets.meshes) mesh.alwaysSelectAsActiveMesh = true;
    for (const material of assets.materials)
      if (material instanceof PBRMaterial) Object.assign(material, HAND_MATERIAL);
  }

  private showController({ meshes, transformNodes }: AssetContainer): void {
    for (const [name, pattern] of Object.entries(BUTTON_NODES)) {
      const bounds = transformNodes.find((node) => pattern.test(node.name))?.getHierarchyBoundingVectors();
      if (bounds && bounds.min.x <= bounds.max.x)
        this.buttons.set(name as ButtonName, Vector3.Center(bounds.min, bounds.max));
    }
    // Each button is a mesh of its own, and would cost a draw call.
    const visible = meshes.filter(
      (mesh): mesh is Mesh => mesh instanceof Mesh && mesh.getTotalVertices() > 0,
    );
    const merged = Mesh.MergeMeshes(visible, false, true);
    if (merged) merged.parent = this.node;
  }
}

function applyPose(node: TransformNode, { position, orientation }: XRRigidTransform): void {
  node.position.set(position.x, position.y, position.z);
  node.rotationQuaternion = new Quaternion(orientation.x, orientation.y, orientation.z, orientation.w);
}
