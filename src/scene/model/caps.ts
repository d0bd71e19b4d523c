import { fromPlane } from '../../geometry/plane';
import { triangulate } from '../../geometry/polygon';
import { add, subtract, ZERO, type Vec2 } from '../../geometry/vector';
import type { Rgba } from '../../ifc/body';
import type { Element } from '../../model/element';
import type { Arrangement } from '../../review/arrangement';
import type { Gpu } from '../gpu/gpu';
import { GpuBuffer } from '../gpu/gpu-buffer';
import type { Range } from './chunks';
import { anchorOf } from './element-states';
import { MODEL_VERTEX, VertexWriter } from './vertices';

const INK: Rgba = [0, 0, 0, 1];

/** The faces that close what the sections cut open, and their outlines. */
export class Caps {
  readonly attributes: ReturnType<GpuBuffer['attributes']>;
  readonly indices: GpuBuffer;
  faces: Range = { start: 0, count: 0 };
  outlines: Range = { start: 0, count: 0 };
  private readonly vertices: GpuBuffer;

  constructor(gpu: Gpu) {
    this.vertices = new GpuBuffer(gpu, 'vertices');
    this.indices = new GpuBuffer(gpu, 'indices');
    this.attributes = this.vertices.attributes(MODEL_VERTEX);
  }

  update(arrangement: Arrangement, slotOf: (element: Element) => number): void {
    if (arrangement.sections.length === 0 && this.outlines.count === 0) return;
    const pieces: { positions: Float32Array; color: Rgba; slot: number }[] = [];
    const faces: number[] = [];
    const outlines: number[] = [];
    let count = 0;
    for (const { frame, elements } of arrangement.cuts) {
      for (const { element, regions, paths } of elements) {
        const local = {
          ...frame,
          origin: subtract(frame.origin, add(anchorOf(element), arrangement.offsetOf(element))),
        };
        const addPoints = (points: readonly Vec2[], color: Rgba): number => {
          const positions = Float32Array.from(points.flatMap((point) => fromPlane(local, point)));
          pieces.push({ positions, color, slot: slotOf(element) });
          return (count += points.length) - points.length;
        };
        for (const { region, part } of regions) {
          const { points, indices } = triangulate(region);
          let first = addPoints(points, part.color);
          for (const index of indices) faces.push(first + index);
          for (const { length } of [region.outer, ...region.holes]) {
            for (let i = 0; i < length; i++) outlines.push(first + i, first + ((i + 1) % length));
            first += length;
          }
        }
        for (const path of paths) {
          const first = addPoints(path, INK);
          for (let i = 1; i < path.length; i++) outlines.push(first + i - 1, first + i);
        }
      }
    }
    const writer = new VertexWriter(count);
    const normals = new Int8Array(0);
    for (const { positions, color, slot } of pieces) writer.add({ positions, normals }, ZERO, color, slot);
    this.vertices.replace(writer.floats);
    this.indices.replace(Uint32Array.from(faces.concat(outlines)));
    this.faces = { start: 0, count: faces.length };
    this.outlines = { start: faces.length, count: outlines.length };
  }

  dispose(): void {
    this.vertices.dispose();
    this.indices.dispose();
  }
}
