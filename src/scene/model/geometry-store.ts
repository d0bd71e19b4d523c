import { unionOf } from '../../geometry/box';
import { subtract } from '../../geometry/vector';
import type { Element } from '../../model/element';
import type { Gpu } from '../gpu/gpu';
import { GpuBuffer } from '../gpu/gpu-buffer';
import { groupByPlace, indicesOf, PASSES, type Chunk, type Pass, type Range, type Resident } from './chunks';
import { anchorOf } from './element-states';
import { MODEL_VERTEX, MODEL_VERTEX_BYTES, VertexWriter } from './vertices';

/** All vertices in one buffer, sent once as they arrive, and the indices that draw them chunk by chunk. */
export class GeometryStore {
  readonly attributes: ReturnType<GpuBuffer['attributes']>;
  readonly indices: Record<Pass, GpuBuffer>;
  chunks: Chunk[] = [];
  private readonly vertices: GpuBuffer;
  private readonly residents: Resident[] = [];

  constructor(gpu: Gpu) {
    this.vertices = new GpuBuffer(gpu, 'vertices');
    this.attributes = this.vertices.attributes(MODEL_VERTEX);
    const indexBuffer = () => new GpuBuffer(gpu, 'indices');
    this.indices = { solid: indexBuffer(), glass: indexBuffer(), edges: indexBuffer() };
  }

  /** The elements can be drawn at once, as one chunk. */
  add(elements: readonly Element[], slotOf: (element: Element) => number): void {
    const shapes = elements.flatMap((element) => element.body?.fragments.map(({ shape }) => shape) ?? []);
    const writer = new VertexWriter(shapes.reduce((sum, shape) => sum + shape.positions.length / 3, 0));
    const base = this.vertices.byteLength / MODEL_VERTEX_BYTES;
    const residents = elements.map((element) => {
      const fragments = (element.body?.fragments ?? []).map((fragment) => {
        const shift = subtract(fragment.origin, anchorOf(element));
        return {
          fragment,
          firstVertex: base + writer.add(fragment.shape, shift, fragment.color, slotOf(element)),
        };
      });
      const triangles = fragments.reduce((sum, { fragment }) => sum + fragment.shape.indices.length / 3, 0);
      return { element, fragments, triangles };
    });
    this.vertices.append(writer.floats);
    for (const resident of residents) this.residents.push(resident);
    this.addChunk(residents);
  }

  /** Files list elements by kind, not by place, so chunks are formed anew when all have arrived. */
  regroup(): void {
    this.chunks = [];
    for (const pass of PASSES) this.indices[pass].byteLength = 0;
    for (const group of groupByPlace(this.residents)) this.addChunk(group);
  }

  dispose(): void {
    for (const buffer of [this.vertices, ...Object.values(this.indices)]) buffer.dispose();
  }

  private addChunk(residents: readonly Resident[]): void {
    const rangeOf = (pass: Pass): Range => {
      const [indices, start] = [indicesOf(residents, pass), this.indices[pass].byteLength / 4];
      this.indices[pass].append(indices);
      return { start, count: indices.length };
    };
    const elements = residents.map(({ element }) => element);
    const ranges = { solid: rangeOf('solid'), glass: rangeOf('glass'), edges: rangeOf('edges') };
    this.chunks.push({ elements, box: unionOf(elements.map(({ box }) => box)), ranges });
  }
}
