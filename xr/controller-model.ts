import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader';
import type { AssetContainer } from '@babylonjs/core/assetContainer';
import { Quaternion } from '@babylonjs/core/Maths/math.vector';
import { Mesh } from '@babylonjs/core/Meshes/mesh';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode';
import type { Controller } from './controller';

const MODEL_URLS = import.meta.glob<string>(
  '../node_modules/@webxr-input-profiles/assets/dist/profiles/{meta-quest-touch-plus,meta-quest-touch-pro,oculus-touch-v3,pico-4,generic-trigger-squeeze-thumbstick}/{left,right}.glb',
  { eager: true, query: '?url', import: 'default' },
);
const FALLBACK_PROFILE = 'generic-trigger-squeeze-thumbstick';

function modelUrl({ profiles, handedness }: XRInputSource): string | undefined {
  const side = handedness === 'left' ? 'left' : 'right';
  return [...profiles, FALLBACK_PROFILE]
    .flatMap((profile) =>
      Object.entries(MODEL_URLS).filter(([path]) => path.endsWith(`/${profile}/${side}.glb`)),
    )
    .at(0)?.[1];
}

/** The likeness of a controller, from the models that the app ships. */
export class ControllerModel {
  isLoaded = false;
  private readonly node: TransformNode;
  private assets: AssetContainer | undefined;

  constructor(
    private readonly controller: Controller,
    parent: TransformNode,
  ) {
    this.node = new TransformNode(controller.id, parent.getScene());
    this.node.parent = parent;
    // Without its model a controller still has its ray, and works.
    this.load().catch(() => undefined);
  }

  update(): void {
    const pose = this.controller.grip?.pose;
    this.node.setEnabled(pose !== undefined);
    if (!pose) return;
    const { position, orientation } = pose;
    this.node.position.set(position.x, position.y, position.z);
    this.node.rotationQuaternion = new Quaternion(orientation.x, orientation.y, orientation.z, orientation.w);
  }

  dispose(): void {
    this.node.dispose();
    this.assets?.dispose();
  }

  private async load(): Promise<void> {
    const { source } = this.controller;
    const url = modelUrl(source);
    if (!url || source.hand || source.profiles.some((profile) => profile.includes('hand'))) return;
    await import('@babylonjs/loaders/glTF/2.0/glTFLoader');
    this.assets = await LoadAssetContainerAsync(url, this.node.getScene(), { pluginExtension: '.glb' });
    if (this.node.isDisposed()) return this.assets.dispose();
    // Each button is a mesh of its own, and would cost a draw call.
    const parts = this.assets.meshes.filter(
      (mesh): mesh is Mesh => mesh instanceof Mesh && mesh.getTotalVertices() > 0,
    );
    const merged = Mesh.MergeMeshes(parts, false, true);
    if (merged) merged.parent = this.node;
    this.isLoaded = merged !== null;
  }
}
