import type { Box } from '../../../geometry/math/box';
import type { Vec3 } from '../../../geometry/math/vector';

const SIZE = 64;
const NEAR = 0.05;

/** A small depth buffer for one face of a cube around the eye, drawn on the CPU. */
export class DepthFace {
  eye: Vec3 | undefined;
  /** One over the depth, which is linear across a triangle's picture. 0 where nothing was drawn. */
  private nearness = new Float32Array(SIZE * SIZE);
  private spare = new Float32Array(SIZE * SIZE);
  private readonly axes: readonly [number, number, number];

  /** It looks along `axis`, in the direction of `sign`. */
  constructor(
    axis: number,
    private readonly sign: number,
  ) {
    this.axes = [(axis + 1) % 3, (axis + 2) % 3, axis];
  }

  /** @param occluders triangles of nine numbers each, in project coordinates */
  render(eye: Vec3, occluders: readonly Float64Array[]): void {
    this.eye = eye;
    this.nearness.fill(0);
    const [u, v, w] = this.axes;
    const corners = new Float64Array(9);
    for (const triangles of occluders) {
      for (let at = 0; at < triangles.length; at += 9) {
        let outside = 0b1111;
        for (let i = 0; i < 9; i += 3) {
          const x = (corners[i] = triangles[at + i + u]! - eye[u]!);
          const y = (corners[i + 1] = triangles[at + i + v]! - eye[v]!);
          const z = (corners[i + 2] = (triangles[at + i + w]! - eye[w]!) * this.sign);
          outside &= (x > z ? 1 : 0) | (-x > z ? 2 : 0) | (y > z ? 4 : 0) | (-y > z ? 8 : 0);
        }
        if (outside === 0) this.fill(corners);
      }
    }
    this.shrink();
  }

  /** Whether any of the box lies in this face with nothing in front of it. */
  shows({ min, max }: Box): boolean {
    const [u, v, w] = this.axes;
    const eye = this.eye!;
    const depths = [(min[w]! - eye[w]!) * this.sign, (max[w]! - eye[w]!) * this.sign];
    const near = Math.max(NEAR, Math.min(...depths));
    const far = Math.max(...depths);
    if (far < NEAR) return false;
    const span = (axis: number) => {
      const low = min[axis]! - eye[axis]!;
      const high = max[axis]! - eye[axis]!;
      return [
        Math.max(0, Math.floor(toPixel(low / (low < 0 ? near : far)))),
        Math.min(SIZE - 1, Math.floor(toPixel(high / (high > 0 ? near : far)))),
      ] as const;
    };
    const [left, right] = span(u);
    const [bottom, top] = span(v);
    for (let row = bottom; row <= top; row++) {
      for (let column = left; column <= right; column++)
        if (this.nearness[row * SIZE + column]! * near < 1.02) return true;
    }
    return false;
  }

  /** Scan-converts the part of a triangle that is in front of the near plane. */
  private fill(corners: Float64Array): void {
    const outline: number[] = [];
    const add = (x: number, y: number, z: number) => outline.push(toPixel(x / z), toPixel(y / z), 1 / z);
    for (let a = 0, b = 3; a < 9; a += 3, b = (b + 3) % 9) {
      const from = corners[a + 2]!;
      const to = corners[b + 2]!;
      if (from >= NEAR) add(corners[a]!, corners[a + 1]!, from);
      if (from >= NEAR === to >= NEAR) continue;
      const share = (NEAR - from) / (to - from);
      add(
        corners[a]! + (corners[b]! - corners[a]!) * share,
        corners[a + 1]! + (corners[b + 1]! - corners[a + 1]!) * share,
        NEAR,
      );
    }
    let bottom = Infinity;
    let top = -Infinity;
    for (let i = 1; i < outline.length; i += 3) {
      bottom = Math.min(bottom, outline[i]!);
      top = Math.max(top, outline[i]!);
    }
    for (let row = Math.max(0, Math.ceil(bottom - 0.5)); row < Math.min(SIZE, top - 0.5); row++)
      this.fillRow(outline, row);
  }

  private fillRow(outline: readonly number[], row: number): void {
    const y = row + 0.5;
    let left = Infinity;
    let right = -Infinity;
    let atLeft = 0;
    let atRight = 0;
    for (let a = outline.length - 3, b = 0; b < outline.length; a = b, b += 3) {
      if (outline[a + 1]! <= y === outline[b + 1]! <= y) continue;
      const share = (y - outline[a + 1]!) / (outline[b + 1]! - outline[a + 1]!);
      const x = outline[a]! + (outline[b]! - outline[a]!) * share;
      const nearness = outline[a + 2]! + (outline[b + 2]! - outline[a + 2]!) * share;
      if (x < left) {
        left = x;
        atLeft = nearness;
      }
      if (x > right) {
        right = x;
        atRight = nearness;
      }
    }
    const slope = (atRight - atLeft) / (right - left || 1);
    for (
      let column = Math.max(0, Math.ceil(left - 0.5 - 1e-6));
      column < SIZE && column + 0.5 <= right + 1e-6;
      column++
    ) {
      const nearness = atLeft + (column + 0.5 - left) * slope;
      if (nearness > this.nearness[row * SIZE + column]!) this.nearness[row * SIZE + column] = nearness;
    }
  }

  /** Gives each pixel the farthest of its neighbours, to allow for edges between samples and for a moving head. */
  private shrink(): void {
    for (const stride of [1, SIZE]) {
      const { nearness, spare } = this;
      for (let at = 0; at < nearness.length; at++) {
        const along = stride === 1 ? at % SIZE : (at / SIZE) | 0;
        spare[at] = Math.min(
          nearness[at]!,
          nearness[along > 0 ? at - stride : at]!,
          nearness[along < SIZE - 1 ? at + stride : at]!,
        );
      }
      this.nearness = spare;
      this.spare = nearness;
    }
  }
}

const toPixel = (slope: number) => ((slope + 1) * SIZE) / 2;
