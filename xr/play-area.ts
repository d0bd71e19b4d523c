import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode';
import type { Ray } from '../src/geometry/ray';
import { add, subtract, turnAboutUp, ZERO, type Vec3 } from '../src/geometry/vector';
import type { Stance } from '../src/interaction/walking';
import { directionFromScene, directionToScene } from '../src/scene/scene-space';
import type { Stage } from '../src/scene/stage';

export interface TrackedPose {
  readonly position: Readonly<Record<'x' | 'y' | 'z', number>>;
  readonly orientation: Readonly<Record<'x' | 'y' | 'z' | 'w', number>>;
}

/** Where the real room lies in the project. Teleporting and turning move this, never the tracking. */
export class PlayArea {
  /** The parent of whatever is placed by a tracked pose. */
  readonly node: TransformNode;
  private origin = ZERO;
  private heading = 0;

  constructor(private readonly stage: Stage) {
    this.node = new TransformNode('play area', stage.scene);
  }

  /** Where a tracked thing is and which way it points, in project coordinates. */
  rayOf({ position, orientation }: TrackedPose): Ray {
    const rotation = new Quaternion(orientation.x, orientation.y, orientation.z, orientation.w);
    const toProject = (vector: Vector3) => turnAboutUp(directionFromScene(vector), this.heading);
    return {
      origin: add(this.origin, toProject(new Vector3(position.x, position.y, position.z))),
      direction: toProject(new Vector3(0, 0, -1).applyRotationQuaternion(rotation).normalize()),
    };
  }

  toTracking(point: Vec3): Vector3 {
    return directionToScene(turnAboutUp(subtract(point, this.origin), -this.heading));
  }

  /** The spot on the floor under the head. */
  feetOf(head: Ray): Vec3 {
    return [head.origin[0], head.origin[1], this.origin[2]];
  }

  jumpTo(feet: Vec3, head: Ray): void {
    this.origin = add(this.origin, subtract(feet, this.feetOf(head)));
  }

  /** Turns about the head, so that the person stays where they are. */
  turn(radians: number, head: Ray): void {
    const feet = this.feetOf(head);
    this.origin = add(feet, turnAboutUp(subtract(this.origin, feet), radians));
    this.heading += radians;
  }

  standAt({ feet, heading }: Stance, head: Ray): void {
    this.turn(heading - Math.atan2(-head.direction[0], head.direction[1]), head);
    this.jumpTo(feet, head);
  }

  copy(other: PlayArea): void {
    [this.origin, this.heading] = [other.origin, other.heading];
  }

  updateNode(): void {
    this.stage.space.follow(this.origin);
    this.node.position = this.stage.space.toScene(this.origin);
    this.node.rotation.y = this.heading;
    this.node.computeWorldMatrix(true);
  }
}
