import { subtract } from '../../../geometry/math/vector';
import { LEVEL_ERRORS, type Shape } from '../../../geometry/mesh/shape';
import type { Fragment } from '../../../ifc/body';
import type { Element } from '../../../model/element';
import type { Gpu } from '../../gpu/gpu';
import { GpuBuffer } from '../../gpu/gpu-buffer';
import { type Cell, cellOf, groupByPlace } from './cells';
import { type Draw, type DrawBatch, isGlass, PASSES } from './draw-batch';
import { anchorOf } from '../appearance/element-states';
import { InstancedShape } from './instanced-shape';
import { MergedBatch, type Resident } from './merged-batch';
import { MODEL_VERTEX, MODEL_VERTEX_BYTES, VertexWriter } from './vertices';

const TRIANGLES_PER_CELL = 6000;
/** Instancing costs draw calls of its own, so a shape's copies are merged until they add up to this. */
const MERGED_TRIANGLES_PER_SHAPE = 100_000;
/** Vertices are sent this many at a time, which bounds the memory that waits for the GPU. */
const VERTICES_PER_UPLOAD = 250_000;

/** The models on the GPU. Vertices are sent once, as they arrive, and are never touched again. */
export class GeometryStore {
  private readonly vertices: GpuBuffer;
  private readonly attributes: Draw['attributes'];
  private readonly residents: Resident[] = [];
  private readonly mergedTriangles = new Map<Shape, number>();
  private readonly instanced = {
    solid: new Map<Shape, InstancedShape>(),
    glass: new Map<Shape, InstancedShape>(),
  };
  private merged: MergedBatch[];
  private coming: MergedBatch[] = [];

  constructor(private readonly gpu: Gpu) {
    this.vertices = new GpuBuffer(gpu, 'vertices');
    this.attributes = this.vertices.attributes(MODEL_VERTEX);
    this.merged = this.emptyTracks();
  }

  get tracks(): DrawBatch[] {
    return [...this.merged, ...this.instancedShapes.flatMap(({ tracks }) => tracks)];
  }

  get cells(): Cell[] {
    return [...new Set(this.tracks.flatMap(({ cells }) => cells))];
  }

  /** Takes in elements, which are drawn only after `sketch` or `arrange`. It yields between steps. */
  *add(elements: readonly Element[], slotOf: (element: Element) => number): Generator<void, Resident[]> {
    const parts = elements.map((element) => {
      const fragments = (element.body?.fragments ?? []).filter(
        (fragment) => !this.instance(element, fragment, slotOf(element)),
      );
      return {
        element,
        fragments,
        vertexCount: fragments.reduce((sum, { shape }) => sum + shape.normals.length, 0),
      };
    });
    const total = parts.reduce((sum, { vertexCount }) => sum + vertexCount, 0);
    this.vertices.reserve(this.vertices.byteLength + total * MODEL_VERTEX_BYTES);
    const writer = new VertexWriter(
      parts.reduce(
        (most, { vertexCount }) => Math.max(most, vertexCount),
        Math.min(total, VERTICES_PER_UPLOAD),
      ),
    );
    const first = this.residents.length;
    for (const { element, fragments, vertexCount } of parts) {
      if (vertexCount > writer.room) {
        this.vertices.append(writer.take());
        yield;
      }
      const base = this.vertices.byteLength / MODEL_VERTEX_BYTES;
      const anchor = anchorOf(element);
      const slot = slotOf(element);
      const write = ({ shape, axes: { origin, x, y, z }, color }: Fragment) =>
        writer.add(shape, { origin: subtract(origin, anchor), x, y, z }, color, slot);
      this.residents.push({
        element,
        fragments: fragments.map((fragment) => ({ fragment, firstVertex: base + write(fragment) })),
      });
    }
    this.vertices.append(writer.take());
    return this.residents.slice(first);
  }

  /** Shows elements for the time being, as one cell, each at the one level of detail that suits the present view. */
  sketch(residents: readonly Resident[], levelOf: (element: Element) => number): void {
    const cell = cellOf(residents.map(({ element }) => element));
    for (const track of this.merged) {
      track.cells.push(cell);
      track.append(0, [residents], levelOf);
    }
    for (const shape of this.instancedShapes) shape.arrange();
  }

  /** Files list elements by kind and not by place, so cells and their levels are formed when all have
   * arrived. It yields between steps, and the sketch can be drawn until the last. */
  *arrange(): Generator<void> {
    const trianglesOf = ({ fragments }: Resident) =>
      fragments.reduce((sum, { fragment }) => sum + fragment.shape.triangles().length / 3, 0);
    const groups = groupByPlace(
      this.residents.filter(({ fragments }) => fragments.length > 0),
      trianglesOf,
      TRIANGLES_PER_CELL,
    );
    const cells = groups.map((group) => cellOf(group.map(({ element }) => element)));
    this.coming = this.emptyTracks();
    for (const track of this.coming) {
      for (const cell of cells) track.cells.push(cell);
      for (const level of LEVEL_ERRORS.keys()) {
        yield;
        track.append(level, groups, () => level);
      }
    }
    for (const track of this.merged) track.dispose();
    this.merged = this.coming;
    this.coming = [];
    for (const shape of this.instancedShapes) shape.arrange();
    this.residents.length = 0;
    this.mergedTriangles.clear();
  }

  dispose(): void {
    for (const part of [this.vertices, ...this.merged, ...this.coming, ...this.instancedShapes])
      part.dispose();
  }

  private get instancedShapes(): InstancedShape[] {
    return [...this.instanced.solid.values(), ...this.instanced.glass.values()];
  }

  private emptyTracks(): MergedBatch[] {
    return PASSES.map((pass) => new MergedBatch(this.gpu, pass, this.attributes));
  }

  /** False if the fragment is to be merged. */
  private instance(element: Element, fragment: Fragment, slot: number): boolean {
    const { shape } = fragment;
    const merged = this.mergedTriangles.get(shape) ?? 0;
    if (merged < MERGED_TRIANGLES_PER_SHAPE) {
      this.mergedTriangles.set(shape, merged + shape.triangles().length / 3);
      return false;
    }
    const pass = isGlass(fragment) ? 'glass' : 'solid';
    const instanced = this.instanced[pass].get(shape) ?? new InstancedShape(this.gpu, shape, pass);
    this.instanced[pass].set(shape, instanced);
    instanced.instances.push({ element, fragment, slot });
    return true;
  }
}
