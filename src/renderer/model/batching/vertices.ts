import type { Axes } from '../../../geometry/math/axes';
import { packNormal, type Shape } from '../../../geometry/mesh/shape';
import type { Rgba } from '../../../ifc/body';
import { packColor } from '../../colors';
import type { AttributeFormat } from '../../gpu/gpu-buffer';

export const MODEL_VERTEX_LAYOUT: AttributeFormat[] = [
  { name: 'position', size: 3, type: 'float' },
  { name: 'packedNormal', size: 4, type: 'byte' },
  { name: 'baseColor', size: 4, type: 'unsigned byte' },
  { name: 'slot', size: 1, type: 'float' },
];
const WORDS_PER_VERTEX = 6;
export const MODEL_VERTEX_BYTES = WORDS_PER_VERTEX * 4;

/** Fills an array with vertices in the model's layout. */
export class VertexWriter {
  private count = 0;
  private readonly floats: Float32Array;
  private readonly words: Uint32Array;

  constructor(capacity: number) {
    this.floats = new Float32Array(capacity * WORDS_PER_VERTEX);
    this.words = new Uint32Array(this.floats.buffer);
  }

  get remainingCapacity(): number {
    return this.floats.length / WORDS_PER_VERTEX - this.count;
  }

  /** Gives what has been written. The next vertex overwrites it. */
  take(): Float32Array {
    const written = this.floats.subarray(0, this.count * WORDS_PER_VERTEX);
    this.count = 0;
    return written;
  }

  /** Returns the number of the first vertex. */
  add(
    { positions, normals }: Pick<Shape, 'positions' | 'normals'>,
    axes: Axes,
    color: Rgba,
    slot: number,
  ): number {
    const { floats, words } = this;
    const first = this.count;
    const packedColor = packColor(color);
    const { origin, x, y, z } = axes;
    for (
      let vertex = 0, at = first * WORDS_PER_VERTEX;
      vertex < normals.length;
      vertex++, at += WORDS_PER_VERTEX
    ) {
      const a = positions[vertex * 3]!;
      const b = positions[vertex * 3 + 1]!;
      const c = positions[vertex * 3 + 2]!;
      floats[at] = origin[0] + a * x[0] + b * y[0] + c * z[0];
      floats[at + 1] = origin[1] + a * x[1] + b * y[1] + c * z[1];
      floats[at + 2] = origin[2] + a * x[2] + b * y[2] + c * z[2];
      // Rounded normals can be a little longer than 127, and must not overflow a byte when rotated.
      const u = 0.99 * ((normals[vertex]! << 24) >> 24);
      const v = 0.99 * ((normals[vertex]! << 16) >> 24);
      const w = 0.99 * ((normals[vertex]! << 8) >> 24);
      words[at + 3] = packNormal(
        u * x[0] + v * y[0] + w * z[0],
        u * x[1] + v * y[1] + w * z[1],
        u * x[2] + v * y[2] + w * z[2],
      );
      words[at + 4] = packedColor;
      floats[at + 5] = slot;
    }
    this.count += normals.length;
    return first;
  }
}
