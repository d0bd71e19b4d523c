import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector';
import { signal } from '@preact/signals-core';
import { distance, subtract, type Vec3, ZERO } from '../geometry/math/vector';

/** Float32 resolves a thirtieth of a millimetre this far from the origin. */
const RECENTRE_BEYOND = 250;

/** Takes our shaders' local coordinates, which are Z up, to Babylon's scene, which is Y up. */
export const LOCAL_TO_SCENE = Matrix.RotationX(-Math.PI / 2);

export const directionToScene = ([x, y, z]: Vec3): Vector3 => new Vector3(x, z, -y);

/**
 * The floating origin follows the viewer, so the GPU never sees a large number for anything near.
 * Local coordinates are project coordinates less this origin.
 */
export class FloatingOrigin {
  /** In project coordinates. */
  readonly position = signal<Vec3>(ZERO);

  follow(eye: Vec3): void {
    if (distance(eye, this.position.peek()) <= RECENTRE_BEYOND) return;
    this.position.value = [Math.round(eye[0]), Math.round(eye[1]), Math.round(eye[2])];
  }

  toLocal(point: Vec3): Vec3 {
    return subtract(point, this.position.value);
  }

  toScene(point: Vec3): Vector3 {
    return directionToScene(this.toLocal(point));
  }
}
