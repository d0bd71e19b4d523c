import { subtract } from '../../../geometry/math/vector';
import { LEVEL_ERRORS, type Shape } from '../../../geometry/mesh/shape';
import type { Fragment } from '../../../ifc/body';
import type { Element } from '../../../model/element';
import type { Gpu } from '../../gpu/gpu';
import { GpuBuffer, type VertexAttributes } from '../../gpu/gpu-buffer';
import { anchorOf } from '../appearance/element-states';
import { type Cell, cellOf, partitionSpatially } from './cells';
import { type DrawBatch, isGlass, RENDER_PASSES } from './draw-batch';
import { InstancedShape } from './instanced-shape';
import { MergedBatch, type MergedElement } from './merged-batch';
import { MODEL_VERTEX_BYTES, MODEL_VERTEX_LAYOUT, VertexWriter } from './vertices';

const TRIANGLES_PER_CELL = 6000;
/** Instancing costs draw calls of its own, so a shape's copies are merged until they add up to this. */
const MERGED_TRIANGLES_PER_SHAPE = 100_000;
/** Vertices are uploaded this many at a time, which bounds the memory that waits for the GPU. */
const VERTICES_PER_UPLOAD = 250_000;

const triangleCountOf = ({ fragments }: MergedElement) =>
  fragments.reduce((sum, { fragment }) => sum + fragment.shape.triangles().length / 3, 0);

/** Holds the models on the GPU. Vertices are uploaded once, as they arrive, and are never touched again. */
export class GeometryStore {
  private readonly vertices: GpuBuffer;
  private readonly attributes: VertexAttributes;
  private readonly mergedElements: MergedElement[] = [];
  private readonly mergedTriangles = new Map<Shape, number>();
  private readonly instanced = {
    solid: new Map<Shape, InstancedShape>(),
    glass: new Map<Shape, InstancedShape>(),
  };
  private mergedBatches: MergedBatch[];
  /** These take the place of the merged batches when they are complete. */
  private pendingBatches: MergedBatch[] = [];

  constructor(private readonly gpu: Gpu) {
    this.vertices = new GpuBuffer(gpu, 'vertices');
    this.attributes = this.vertices.attributes(MODEL_VERTEX_LAYOUT);
    this.mergedBatches = this.createEmptyBatches();
  }

  get batches(): DrawBatch[] {
    return [...this.mergedBatches, ...this.instancedShapes.flatMap(({ batches }) => batches)];
  }

  get cells(): Cell[] {
    return [...new Set(this.batches.flatMap(({ cells }) => cells))];
  }

  /** Uploads the elements' vertices. They are drawn only after `addPreview` or `buildBatches`. It yields between steps. */
  *add(elements: readonly Element[], slotOf: (element: Element) => number): Generator<void, MergedElement[]> {
    const toMerge = elements.map((element) => {
      const fragments: Fragment[] = [];
      let vertexCount = 0;
      for (const fragment of element.body?.fragments ?? []) {
        const isInstanced = this.instanceIfRepeated(element, fragment, slotOf(element));
        if (isInstanced) continue;
        fragments.push(fragment);
        vertexCount += fragment.shape.normals.length;
      }
      return { element, fragments, vertexCount };
    });
    const totalVertices = toMerge.reduce((sum, { vertexCount }) => sum + vertexCount, 0);
    const largestElement = toMerge.reduce((most, { vertexCount }) => Math.max(most, vertexCount), 0);
    this.vertices.reserve(this.vertices.byteLength + totalVertices * MODEL_VERTEX_BYTES);
    const writer = new VertexWriter(Math.max(largestElement, Math.min(totalVertices, VERTICES_PER_UPLOAD)));
    const firstAdded = this.mergedElements.length;
    for (const { element, fragments, vertexCount } of toMerge) {
      if (vertexCount > writer.remainingCapacity) {
        this.vertices.append(writer.take());
        yield;
      }
      this.mergedElements.push(this.writeElement(writer, element, fragments, slotOf(element)));
    }
    this.vertices.append(writer.take());
    return this.mergedElements.slice(firstAdded);
  }

  /** Shows elements while a model loads, as one cell, each at the one level of detail that suits the present view. */
  addPreview(mergedElements: readonly MergedElement[], levelOf: (element: Element) => number): void {
    const cell = cellOf(mergedElements.map(({ element }) => element));
    for (const batch of this.mergedBatches) {
      batch.cells.push(cell);
      batch.appendIndices(0, [mergedElements], levelOf);
    }
    for (const shape of this.instancedShapes) shape.buildCells();
  }

  /**
   * Forms the final cells and their levels of detail. Files list elements by kind and not by place, so this
   * waits until all have arrived. It yields between steps, and the preview can be drawn until the last.
   */
  *buildBatches(): Generator<void> {
    const withGeometry = this.mergedElements.filter(({ fragments }) => fragments.length > 0);
    const groups = partitionSpatially(withGeometry, triangleCountOf, TRIANGLES_PER_CELL);
    const cells = groups.map((group) => cellOf(group.map(({ element }) => element)));
    this.pendingBatches = this.createEmptyBatches();
    for (const batch of this.pendingBatches) {
      for (const cell of cells) batch.cells.push(cell);
      for (const level of LEVEL_ERRORS.keys()) {
        yield;
        batch.appendIndices(level, groups, () => level);
      }
    }
    for (const batch of this.mergedBatches) batch.dispose();
    this.mergedBatches = this.pendingBatches;
    this.pendingBatches = [];
    for (const shape of this.instancedShapes) shape.buildCells();
    this.mergedElements.length = 0;
    this.mergedTriangles.clear();
  }

  dispose(): void {
    for (const part of [
      this.vertices,
      ...this.mergedBatches,
      ...this.pendingBatches,
      ...this.instancedShapes,
    ])
      part.dispose();
  }

  private get instancedShapes(): InstancedShape[] {
    return [...this.instanced.solid.values(), ...this.instanced.glass.values()];
  }

  private createEmptyBatches(): MergedBatch[] {
    return RENDER_PASSES.map((pass) => new MergedBatch(this.gpu, pass, this.attributes));
  }

  private writeElement(
    writer: VertexWriter,
    element: Element,
    fragments: readonly Fragment[],
    slot: number,
  ): MergedElement {
    const uploadedVertices = this.vertices.byteLength / MODEL_VERTEX_BYTES;
    const anchor = anchorOf(element);
    const written = fragments.map((fragment) => {
      const { origin, x, y, z } = fragment.axes;
      const axes = { origin: subtract(origin, anchor), x, y, z };
      const firstInWriter = writer.add(fragment.shape, axes, fragment.color, slot);
      return { fragment, firstVertex: uploadedVertices + firstInWriter };
    });
    return { element, fragments: written };
  }

  /** Returns false if the fragment is to be merged. */
  private instanceIfRepeated(element: Element, fragment: Fragment, slot: number): boolean {
    const { shape } = fragment;
    const mergedSoFar = this.mergedTriangles.get(shape) ?? 0;
    if (mergedSoFar < MERGED_TRIANGLES_PER_SHAPE) {
      this.mergedTriangles.set(shape, mergedSoFar + shape.triangles().length / 3);
      return false;
    }
    const pass = isGlass(fragment) ? 'glass' : 'solid';
    const instanced = this.instanced[pass].get(shape) ?? new InstancedShape(this.gpu, shape, pass);
    this.instanced[pass].set(shape, instanced);
    instanced.instances.push({ element, fragment, slot });
    return true;
  }
}
