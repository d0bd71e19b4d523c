import { WORLD_AXES } from '../../geometry/axes';
import { fromPlane } from '../../geometry/plane';
import { triangulate } from '../../geometry/polygon';
import { add, subtract, type Vec2 } from '../../geometry/vector';
import type { Rgba } from '../../ifc/body';
import type { Element } from '../../model/element';
import type { Arrangement } from '../../review/arrangement';
import type { Gpu } from '../gpu/gpu';
import { GpuBuffer } from '../gpu/gpu-buffer';
import { anchorOf } from './element-states';
import type { Draw } from './track';
import { MODEL_VERTEX, VertexWriter } from './vertices';

const INK: Rgba = [0, 0, 0, 1];

/** The faces that close what the sections cut open, and their outlines. */
export class Caps {
  faces: Draw;
  outlines: Draw;
  private readonly vertices: GpuBuffer;
  private readonly indices: GpuBuffer;

  constructor(gpu: Gpu) {
    this.vertices = new GpuBuffer(gpu, 'vertices');
    this.indices = new GpuBuffer(gpu, 'indices');
    this.faces = this.outlines = {
      attributes: this.vertices.attributes(MODEL_VERTEX),
      indices: this.indices,
      start: 0,
      count: 0,
    };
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
    for (const { positions, color, slot } of pieces)
      writer.add({ positions, normals: new Uint32Array(positions.length / 3) }, WORLD_AXES, color, slot);
    this.vertices.replace(writer.take());
    this.indices.replace(Uint32Array.from(faces.concat(outlines)));
    this.faces = { ...this.faces, start: 0, count: faces.length };
    this.outlines = { ...this.faces, start: faces.length, count: outlines.length };
  }

  dispose(): void {
    this.vertices.dispose();
    this.indices.dispose();
  }
}
