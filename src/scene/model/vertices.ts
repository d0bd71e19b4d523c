import type { Shape } from '../../geometry/shape';
import type { Vec3 } from '../../geometry/vector';
import type { Rgba } from '../../ifc/body';
import { packColor } from '../colors';
import type { Attribute } from '../gpu/gpu-buffer';

export const MODEL_VERTEX: Attribute[] = [
  { name: 'position', size: 3, type: 'float' },
  { name: 'surface', size: 4, type: 'byte' },
  { name: 'paint', size: 4, type: 'unsigned byte' },
  { name: 'slot', size: 1, type: 'float' },
];
const WORDS_EACH = 6;
export const MODEL_VERTEX_BYTES = WORDS_EACH * 4;

/** Fills an array with vertices in the model's layout. */
export class VertexWriter {
  count = 0;
  readonly floats: Float32Array;
  private readonly words: Uint32Array;

  constructor(capacity: number) {
    this.floats = new Float32Array(capacity * WORDS_EACH);
    this.words = new Uint32Array(this.floats.buffer);
  }

  /** Returns the number of the first vertex. */
  add(
    { positions, normals }: Pick<Shape, 'positions' | 'normals'>,
    shift: Vec3,
    color: Rgba,
    slot: number,
  ): number {
    const { floats, words } = this;
    const [first, paint] = [this.count, packColor(color)];
    for (let i = 0; i < positions.length; i += 3) {
      const at = this.count++ * WORDS_EACH;
      floats[at] = positions[i]! + shift[0];
      floats[at + 1] = positions[i + 1]! + shift[1];
      floats[at + 2] = positions[i + 2]! + shift[2];
      words[at + 3] = (normals[i]! & 255) | ((normals[i + 1]! & 255) << 8) | ((normals[i + 2]! & 255) << 16);
      words[at + 4] = paint;
      floats[at + 5] = slot;
    }
    return first;
  }
}
