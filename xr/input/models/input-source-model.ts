import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector';
import { add, type Vec3 } from '../../../src/geometry/math/vector';
import type { RenderView } from '../../../src/renderer/gpu/program';
import type { ButtonName } from '../controller-layout';
import type { InputSource } from '../input-source';
import type { InputMesh } from './input-mesh';
import type { InputMeshCache } from './input-mesh-cache';

/** The model of one controller or hand, in its pose of this frame. */
export class InputSourceModel {
  private mesh: InputMesh | undefined;
  /** For each bone, this takes the model to local coordinates. It is empty while the source is not tracked. */
  private boneMatrices: Matrix[] = [];

  constructor(
    private readonly source: InputSource,
    cache: InputMeshCache,
  ) {
    void cache.meshFor(source).then((mesh) => {
      this.mesh = mesh;
    });
  }

  get isLoaded(): boolean {
    return this.mesh !== undefined;
  }

  update(referenceSpaceToLocal: Matrix): void {
    this.boneMatrices = this.bonesInReferenceSpace().map((bone) => bone.multiply(referenceSpaceToLocal));
  }

  /** Gives where each button is, in project coordinates. */
  buttonPositions(floatingOrigin: Vec3): Map<ButtonName, Vec3> {
    const positions = new Map<ButtonName, Vec3>();
    const [toLocal] = this.boneMatrices;
    if (!toLocal || !this.mesh) return positions;
    for (const [name, centre] of this.mesh.buttons)
      positions.set(name, add(Vector3.TransformCoordinates(centre, toLocal).asArray(), floatingOrigin));
    return positions;
  }

  draw(view: RenderView): void {
    if (this.boneMatrices.length === 0) return;
    const numbers = new Float32Array(16 * this.boneMatrices.length);
    for (const [index, matrix] of this.boneMatrices.entries()) matrix.copyToArray(numbers, 16 * index);
    this.mesh?.draw(view, numbers);
  }

  private bonesInReferenceSpace(): Matrix[] {
    const { grip, handJoints, native } = this.source;
    if (!this.mesh) return [];
    if (!native.hand) return grip ? [Matrix.FromArray(grip.pose.matrix)] : [];
    const bones = this.mesh.bones.map(({ name, inverseBind }) => {
      const joint = handJoints.get(name);
      return joint && inverseBind.multiply(Matrix.FromArray(joint.matrix));
    });
    return bones.every((bone) => bone !== undefined) ? bones : [];
  }
}
