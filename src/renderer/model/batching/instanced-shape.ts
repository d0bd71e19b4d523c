import { WORLD_AXES } from '../../../geometry/math/axes';
import { subtract } from '../../../geometry/math/vector';
import { LEVEL_ERRORS, type Shape } from '../../../geometry/mesh/shape';
import type { Fragment } from '../../../ifc/body';
import type { Element } from '../../../model/element';
import { packColor } from '../../colors';
import type { Gpu } from '../../gpu/gpu';
import { type Attribute, GpuBuffer } from '../../gpu/gpu-buffer';
import { type Cell, cellOf, groupByPlace } from './cells';
import { type Draw, type DrawBatch, indicesFor, type Pass } from './draw-batch';
import { anchorOf } from '../appearance/element-states';
import { MODEL_VERTEX, VertexWriter } from './vertices';

const INSTANCE: Attribute[] = [
  ...['placeOrigin', 'placeX', 'placeY', 'placeZ'].map((name) => ({ name, size: 3, type: 'float' as const })),
  { name: 'paint', size: 4, type: 'unsigned byte' },
  { name: 'slot', size: 1, type: 'float' },
];
const INSTANCE_WORDS = 14;
const TRIANGLES_PER_CELL = 24_000;

export interface Instance {
  readonly element: Element;
  readonly fragment: Fragment;
  readonly slot: number;
}

/** A shape that repeats so often that it is kept once and drawn by instancing. */
export class InstancedShape {
  readonly instances: Instance[] = [];
  readonly tracks: (DrawBatch & { sizes: number[][] })[];
  private readonly buffers: Record<'vertices' | 'indices' | 'instances', GpuBuffer>;
  private readonly cells: Cell[] = [];
  /** Each cell's first instance, and after the last cell the total. */
  private firsts = [0];
  /** WebGL cannot start a draw at a given instance, so each start has attribute views of its own. */
  private readonly views = new Map<number, Draw['attributes']>();

  constructor(
    gpu: Gpu,
    private readonly shape: Shape,
    surfacePass: Pass,
  ) {
    const buffer = (kind: 'vertices' | 'indices') => new GpuBuffer(gpu, kind);
    this.buffers = {
      vertices: buffer('vertices'),
      indices: buffer('indices'),
      instances: buffer('vertices'),
    };
    const writer = new VertexWriter(shape.normals.length);
    writer.add(shape, WORLD_AXES, [0, 0, 0, 0], 0);
    this.buffers.vertices.append(writer.take());
    this.tracks = [this.trackFor(surfacePass), this.trackFor('edges')];
  }

  /** Sorts the instances into cells and sends them, if any have been added. */
  arrange(): void {
    if (this.firsts.at(-1) === this.instances.length) return;
    const groups = groupByPlace(
      this.instances,
      () => Math.max(400, this.shape.triangles().length / 3),
      TRIANGLES_PER_CELL,
    );
    this.cells.length = 0;
    this.firsts = [0];
    const floats = new Float32Array(this.instances.length * INSTANCE_WORDS);
    const words = new Uint32Array(floats.buffer);
    let at = 0;
    for (const group of groups) {
      this.cells.push(cellOf(group.map(({ element }) => element)));
      this.firsts.push(this.firsts.at(-1)! + group.length);
      for (const { element, fragment, slot } of group) {
        const { origin, x, y, z } = fragment.axes;
        floats.set([...subtract(origin, anchorOf(element)), ...x, ...y, ...z, 0, slot], at);
        words[at + 12] = packColor(fragment.color);
        at += INSTANCE_WORDS;
      }
    }
    this.buffers.instances.replace(floats);
    for (const { pass, sizes } of this.tracks) {
      const perLevel = LEVEL_ERRORS.map((_, level) =>
        groups.map((group) => group.length * indicesFor(this.shape, pass, level).length),
      );
      sizes.splice(0, Infinity, ...perLevel);
    }
  }

  dispose(): void {
    for (const buffer of Object.values(this.buffers)) buffer.dispose();
  }

  private trackFor(pass: Pass): (typeof this.tracks)[number] {
    const { indices } = this.buffers;
    const ranges = LEVEL_ERRORS.map((_, level) => {
      const list = indicesFor(this.shape, pass, level);
      const start = indices.byteLength / 4;
      indices.append(list);
      return { start, count: list.length };
    });
    const draw = (level: number, from: number, to: number): Draw => {
      const first = this.firsts[from]!;
      return {
        ...ranges[level]!,
        indices,
        attributes: this.viewFrom(first),
        instances: this.firsts[to]! - first,
      };
    };
    return { pass, cells: this.cells, sizes: [], draw };
  }

  private viewFrom(first: number): Draw['attributes'] {
    const view = this.views.get(first) ?? {
      ...this.buffers.vertices.attributes(MODEL_VERTEX),
      ...this.buffers.instances.attributes(INSTANCE, first),
    };
    this.views.set(first, view);
    return view;
  }
}
