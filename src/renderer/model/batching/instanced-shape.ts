import { WORLD_AXES } from '../../../geometry/math/axes';
import { itemAt } from '../../../geometry/math/lists';
import { subtract } from '../../../geometry/math/vector';
import { LEVEL_ERRORS, type Shape } from '../../../geometry/mesh/shape';
import type { Fragment } from '../../../ifc/body';
import type { Element } from '../../../model/element';
import { packColor } from '../../colors';
import type { Gpu } from '../../gpu/gpu';
import {
  type AttributeFormat,
  BYTES_PER_INDEX,
  GpuBuffer,
  type VertexAttributes,
} from '../../gpu/gpu-buffer';
import { anchorOf } from '../appearance/element-states';
import { type Cell, cellOf, partitionSpatially } from './cells';
import { type DrawBatch, type DrawCall, indicesFor, type RenderPass } from './draw-batch';
import { MODEL_VERTEX_LAYOUT, VertexWriter } from './vertices';

const INSTANCE_LAYOUT: AttributeFormat[] = [
  { name: 'instanceOrigin', size: 3, type: 'float' },
  { name: 'instanceX', size: 3, type: 'float' },
  { name: 'instanceY', size: 3, type: 'float' },
  { name: 'instanceZ', size: 3, type: 'float' },
  { name: 'baseColor', size: 4, type: 'unsigned byte' },
  { name: 'slot', size: 1, type: 'float' },
];
const WORDS_PER_INSTANCE = 14;
const COLOR_WORD = 12;
const TRIANGLES_PER_CELL = 24_000;
/** A smaller shape counts as this many triangles, which limits the instances in a cell. */
const LEAST_INSTANCE_WEIGHT = 400;

interface Instance {
  readonly element: Element;
  readonly fragment: Fragment;
  readonly slot: number;
}

interface InstancedBatch extends DrawBatch {
  indexCounts: number[][];
}

/** A shape that repeats so often that it is stored once and drawn by instancing. */
export class InstancedShape {
  readonly instances: Instance[] = [];
  readonly batches: InstancedBatch[];
  private readonly buffers: Record<'vertices' | 'indices' | 'instances', GpuBuffer>;
  private readonly cells: Cell[] = [];
  /** Holds each cell's first instance, and after the last cell the total. */
  private firstInstances = [0];
  /** WebGL cannot start a draw call at a given instance, so each start has attribute views of its own. */
  private readonly attributesByFirstInstance = new Map<number, VertexAttributes>();

  constructor(
    gpu: Gpu,
    private readonly shape: Shape,
    surfacePass: RenderPass,
  ) {
    this.buffers = {
      vertices: new GpuBuffer(gpu, 'vertices'),
      indices: new GpuBuffer(gpu, 'indices'),
      instances: new GpuBuffer(gpu, 'vertices'),
    };
    const writer = new VertexWriter(shape.normals.length);
    writer.add(shape, WORLD_AXES, [0, 0, 0, 0], 0);
    this.buffers.vertices.append(writer.take());
    this.batches = [this.createBatch(surfacePass), this.createBatch('edges')];
  }

  /** Sorts the instances into cells and uploads them, if any have been added. */
  buildCells(): void {
    if (this.firstInstances.at(-1) === this.instances.length) return;
    const weight = Math.max(LEAST_INSTANCE_WEIGHT, this.shape.triangles().length / 3);
    const groups = partitionSpatially(this.instances, () => weight, TRIANGLES_PER_CELL);
    this.cells.length = 0;
    this.firstInstances = [0];
    let total = 0;
    for (const group of groups) {
      this.cells.push(cellOf(group.map(({ element }) => element)));
      total += group.length;
      this.firstInstances.push(total);
    }
    this.buffers.instances.replace(packInstances(groups.flat()));
    for (const batch of this.batches) {
      batch.indexCounts = LEVEL_ERRORS.map((_, level) => {
        const indicesEach = indicesFor(this.shape, batch.pass, level).length;
        return groups.map((group) => group.length * indicesEach);
      });
    }
  }

  dispose(): void {
    for (const buffer of Object.values(this.buffers)) buffer.dispose();
  }

  private createBatch(pass: RenderPass): InstancedBatch {
    const { indices } = this.buffers;
    const indexRanges = LEVEL_ERRORS.map((_, level) => {
      const levelIndices = indicesFor(this.shape, pass, level);
      const start = indices.byteLength / BYTES_PER_INDEX;
      indices.append(levelIndices);
      return { start, count: levelIndices.length };
    });
    const drawCall = (level: number, from: number, to: number): DrawCall => {
      const { start, count } = itemAt(indexRanges, level);
      const firstInstance = itemAt(this.firstInstances, from);
      const instances = itemAt(this.firstInstances, to) - firstInstance;
      return { attributes: this.attributesFrom(firstInstance), indices, start, count, instances };
    };
    return { pass, cells: this.cells, indexCounts: [], drawCall };
  }

  private attributesFrom(firstInstance: number): VertexAttributes {
    const attributes = this.attributesByFirstInstance.get(firstInstance) ?? {
      ...this.buffers.vertices.attributes(MODEL_VERTEX_LAYOUT),
      ...this.buffers.instances.attributes(INSTANCE_LAYOUT, firstInstance),
    };
    this.attributesByFirstInstance.set(firstInstance, attributes);
    return attributes;
  }
}

function packInstances(instances: readonly Instance[]): Float32Array {
  const floats = new Float32Array(instances.length * WORDS_PER_INSTANCE);
  const words = new Uint32Array(floats.buffer);
  let at = 0;
  for (const { element, fragment, slot } of instances) {
    const { origin, x, y, z } = fragment.axes;
    floats.set([...subtract(origin, anchorOf(element)), ...x, ...y, ...z, 0, slot], at);
    words[at + COLOR_WORD] = packColor(fragment.color);
    at += WORDS_PER_INSTANCE;
  }
  return floats;
}
