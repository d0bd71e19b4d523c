import { fromPlane, type PlaneFrame, toPlane } from '../../geometry/math/plane';
import { distanceToPlane, pointOnRay, type Ray } from '../../geometry/math/ray';
import { dot, type Vec2, type Vec3 } from '../../geometry/math/vector';
import { scale2 } from '../../geometry/math/vector2';
import type { Placement2D } from './primitives';

/** Where flat coordinates are shown in the project: on the screen's paper, on an easel, or in place in the model. */
export class PaperSurface {
  /** @param size the metres of the project that one unit takes */
  constructor(
    readonly frame: PlaneFrame,
    readonly size: number,
  ) {}

  toProject(point: Vec2): Vec3 {
    return fromPlane(this.frame, scale2(point, this.size));
  }

  fromProject(point: Vec3): Vec2 {
    return scale2(toPlane(this.frame, point), 1 / this.size);
  }

  /** Converts a movement in the project to one on the surface. */
  offsetFromProject(offset: Vec3): Vec2 {
    return scale2([dot(offset, this.frame.right), dot(offset, this.frame.up)], 1 / this.size);
  }

  /** Gives the point at which a ray meets the surface, and how far along the ray that is. */
  intersectRay(ray: Ray): { at: Vec2; along: number } | undefined {
    const along = distanceToPlane(ray, this.frame);
    if (along === undefined) return undefined;
    return { at: this.fromProject(pointOnRay(ray, along)), along };
  }

  /** Gives the surface of something that is placed on this one. The placement's angle is ignored. */
  nestedSurface({ factor, shift }: Placement2D): PaperSurface {
    return new PaperSurface({ ...this.frame, origin: this.toProject(shift) }, this.size * factor);
  }
}
