import type { Box } from '../../../geometry/math/box';
import { AXIS_INDICES, type AxisIndex, itemAt } from '../../../geometry/math/lists';
import type { Vec3 } from '../../../geometry/math/vector';

/** In pixels. */
const SIZE = 64;
/** The depth of the near plane, in metres. */
const NEAR = 0.05;
/** An occluder hides a box only if the box is this many times as far away. */
const DEPTH_MARGIN = 1.02;

/** Takes a coordinate that has been divided by its depth to a pixel coordinate. */
const toPixel = (slope: number) => ((slope + 1) * SIZE) / 2;

/** A small depth buffer for one face of a cube around the eye, rasterised on the CPU. */
export class OcclusionBuffer {
  /** The place that it was rendered from. It is undefined while the buffer is not valid. */
  eye: Vec3 | undefined;
  /** One over the depth is linear across a triangle's image. It is 0 where nothing was drawn. */
  private inverseDepth = new Float32Array(SIZE * SIZE);
  private scratch = new Float32Array(SIZE * SIZE);
  /** The project's axes that are the buffer's x, y and depth. */
  private readonly axes: readonly [AxisIndex, AxisIndex, AxisIndex];

  /** It looks along `axis`, in the direction of `sign`. */
  constructor(
    axis: AxisIndex,
    private readonly sign: number,
  ) {
    this.axes = [itemAt(AXIS_INDICES, (axis + 1) % 3), itemAt(AXIS_INDICES, (axis + 2) % 3), axis];
  }

  /** @param occluders triangles of nine numbers each, in project coordinates */
  render(eye: Vec3, occluders: readonly Float64Array[]): void {
    this.eye = eye;
    this.inverseDepth.fill(0);
    const [u, v, w] = this.axes;
    const corners = new Float64Array(9);
    for (const triangles of occluders) {
      for (let at = 0; at < triangles.length; at += 9) {
        // A bit stays set if all three corners lie outside that side of the frustum.
        let outcode = 0b1111;
        for (let i = 0; i < 9; i += 3) {
          const x = triangles[at + i + u]! - eye[u];
          const y = triangles[at + i + v]! - eye[v];
          const z = (triangles[at + i + w]! - eye[w]) * this.sign;
          corners[i] = x;
          corners[i + 1] = y;
          corners[i + 2] = z;
          outcode &= (x > z ? 1 : 0) | (-x > z ? 2 : 0) | (y > z ? 4 : 0) | (-y > z ? 8 : 0);
        }
        if (outcode === 0) this.rasterise(clipAndProject(corners));
      }
    }
    this.erode();
  }

  /** Whether any of the box lies in this face with nothing in front of it. */
  shows({ min, max }: Box): boolean {
    const { eye } = this;
    if (!eye) return true;
    const [u, v, w] = this.axes;
    const minDepth = (min[w] - eye[w]) * this.sign;
    const maxDepth = (max[w] - eye[w]) * this.sign;
    const near = Math.max(NEAR, Math.min(minDepth, maxDepth));
    const far = Math.max(minDepth, maxDepth);
    if (far < NEAR) return false;
    const left = firstPixel(min[u] - eye[u], near, far);
    const right = lastPixel(max[u] - eye[u], near, far);
    const bottom = firstPixel(min[v] - eye[v], near, far);
    const top = lastPixel(max[v] - eye[v], near, far);
    for (let row = bottom; row <= top; row++) {
      for (let column = left; column <= right; column++)
        if (this.inverseDepth[row * SIZE + column]! * near < DEPTH_MARGIN) return true;
    }
    return false;
  }

  /** @param polygon x and y in pixels, and the inverse depth, for each corner of a convex polygon */
  private rasterise(polygon: ArrayLike<number>): void {
    let bottom = Infinity;
    let top = -Infinity;
    for (let i = 1; i < polygon.length; i += 3) {
      bottom = Math.min(bottom, polygon[i]!);
      top = Math.max(top, polygon[i]!);
    }
    const firstRow = Math.max(0, Math.ceil(bottom - 0.5));
    const endRow = Math.min(SIZE, top - 0.5);
    for (let row = firstRow; row < endRow; row++) this.rasteriseRow(polygon, row);
  }

  private rasteriseRow(polygon: ArrayLike<number>, row: number): void {
    const y = row + 0.5;
    let left = Infinity;
    let right = -Infinity;
    let inverseDepthAtLeft = 0;
    let inverseDepthAtRight = 0;
    for (let b = 0; b < polygon.length; b += 3) {
      const a = (b === 0 ? polygon.length : b) - 3;
      const startsBelow = polygon[a + 1]! <= y;
      const endsBelow = polygon[b + 1]! <= y;
      if (startsBelow === endsBelow) continue;
      const share = (y - polygon[a + 1]!) / (polygon[b + 1]! - polygon[a + 1]!);
      const x = polygon[a]! + (polygon[b]! - polygon[a]!) * share;
      const inverseDepth = polygon[a + 2]! + (polygon[b + 2]! - polygon[a + 2]!) * share;
      if (x < left) {
        left = x;
        inverseDepthAtLeft = inverseDepth;
      }
      if (x > right) {
        right = x;
        inverseDepthAtRight = inverseDepth;
      }
    }
    const slope = (inverseDepthAtRight - inverseDepthAtLeft) / (right - left || 1);
    const firstColumn = Math.max(0, Math.ceil(left - 0.5 - 1e-6));
    for (let column = firstColumn; column < SIZE && column + 0.5 <= right + 1e-6; column++) {
      const at = row * SIZE + column;
      const inverseDepth = inverseDepthAtLeft + (column + 0.5 - left) * slope;
      if (inverseDepth > this.inverseDepth[at]!) this.inverseDepth[at] = inverseDepth;
    }
  }

  /** Gives each pixel the farthest of its neighbours, to allow for edges between samples and for a moving head. */
  private erode(): void {
    for (const stride of [1, SIZE]) {
      const source = this.inverseDepth;
      const target = this.scratch;
      for (let at = 0; at < source.length; at++) {
        const along = stride === 1 ? at % SIZE : (at / SIZE) | 0;
        const previous = along > 0 ? at - stride : at;
        const next = along < SIZE - 1 ? at + stride : at;
        target[at] = Math.min(source[at]!, source[previous]!, source[next]!);
      }
      this.inverseDepth = target;
      this.scratch = source;
    }
  }
}

/** Gives the first pixel that a box can cover, from its lower bound relative to the eye and its range of depths. */
function firstPixel(low: number, near: number, far: number): number {
  return Math.max(0, Math.floor(toPixel(low / (low < 0 ? near : far))));
}

function lastPixel(high: number, near: number, far: number): number {
  return Math.min(SIZE - 1, Math.floor(toPixel(high / (high > 0 ? near : far))));
}

/** Clips a triangle to the near plane, and projects what is left to a polygon for `rasterise`. */
function clipAndProject(corners: Float64Array): number[] {
  const polygon: number[] = [];
  for (let a = 0; a < 9; a += 3) {
    const b = (a + 3) % 9;
    const startDepth = corners[a + 2]!;
    const endDepth = corners[b + 2]!;
    const startsInFront = startDepth >= NEAR;
    const endsInFront = endDepth >= NEAR;
    if (startsInFront) addProjected(polygon, corners[a]!, corners[a + 1]!, startDepth);
    if (startsInFront === endsInFront) continue;
    const share = (NEAR - startDepth) / (endDepth - startDepth);
    const x = corners[a]! + (corners[b]! - corners[a]!) * share;
    const y = corners[a + 1]! + (corners[b + 1]! - corners[a + 1]!) * share;
    addProjected(polygon, x, y, NEAR);
  }
  return polygon;
}

function addProjected(polygon: number[], x: number, y: number, depth: number): void {
  polygon.push(toPixel(x / depth), toPixel(y / depth), 1 / depth);
}
