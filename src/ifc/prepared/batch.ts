import type { Axes } from '../../geometry/math/axes';
import type { Box } from '../../geometry/math/box';
import { pointAt } from '../../geometry/math/vector';
import { LEVEL_ERRORS, type Shape } from '../../geometry/mesh/shape';
import type { Body, Fragment } from '../body';
import { joinArrays } from '../bytes';
import { FRAGMENT_NUMBERS } from '../meshing/mesher';

/** Some products' geometry in a few flat arrays, as it crosses between threads and lies in the cache. */
export interface PreparedBatch {
  readonly positions: Float32Array;
  readonly normals: Uint32Array;
  /** Triangles of every level, and edges. */
  readonly indices: Uint32Array;
  /** SHAPE_NUMBERS each, for the shapes that no earlier batch held. */
  readonly shapes: Uint32Array;
  readonly shapeBoxes: Float32Array;
  /** FRAGMENT_NUMBERS each, with shapes numbered through the whole model. */
  readonly fragments: Float64Array;
  /** BODY_NUMBERS each. */
  readonly bodies: Float64Array;
}

const LEVELS = LEVEL_ERRORS.length;
/** First vertex, vertex count, where its edges start, and for each level: first index, index count, edge ends. */
export const SHAPE_NUMBERS = 3 + 3 * LEVELS;
/** The product, its fragment count, its box, and its axes, which are all zero if unknown. */
export const BODY_NUMBERS = 20;

export const buffersOf = (batch: PreparedBatch): ArrayBufferLike[] =>
  Object.values<ArrayBufferView>({ ...batch }).map(({ buffer }) => buffer);

/** A view into a batch. A campus has tens of thousands, so it holds no arrays of its own. */
class PackedShape implements Shape {
  constructor(
    private readonly batch: PreparedBatch,
    private readonly index: number,
  ) {}

  get positions(): Float32Array {
    return this.batch.positions.subarray(3 * this.number(0), 3 * (this.number(0) + this.number(1)));
  }

  get normals(): Uint32Array {
    return this.batch.normals.subarray(this.number(0), this.number(0) + this.number(1));
  }

  get box(): Box {
    return {
      min: pointAt(this.batch.shapeBoxes, 2 * this.index),
      max: pointAt(this.batch.shapeBoxes, 2 * this.index + 1),
    };
  }

  triangles(level = 0): Uint32Array {
    const start = this.number(3 + 3 * level);
    return this.batch.indices.subarray(start, start + this.number(4 + 3 * level));
  }

  edges(level = 0): Uint32Array {
    return this.batch.indices.subarray(this.number(2), this.number(2) + this.number(5 + 3 * level));
  }

  private number(position: number): number {
    return this.batch.shapes[this.index * SHAPE_NUMBERS + position]!;
  }
}

export function packShapes(shapes: readonly Shape[]): Omit<PreparedBatch, 'fragments' | 'bodies'> {
  const lists: Uint32Array[] = [];
  const table: number[] = [];
  let vertexCount = 0;
  let indexCount = 0;
  const addList = (list: Uint32Array) => {
    lists.push(list);
    return (indexCount += list.length) - list.length;
  };
  for (const shape of shapes) {
    table.push(vertexCount, shape.normals.length, addList(shape.edges()));
    vertexCount += shape.normals.length;
    for (let level = 0, start = 0; level < LEVELS; level++) {
      const triangles = shape.triangles(level);
      if (level === 0 || triangles !== shape.triangles(level - 1)) start = addList(triangles);
      table.push(start, triangles.length, shape.edges(level).length);
    }
  }
  return {
    positions: new Float32Array(joinArrays(shapes.map(({ positions }) => positions))),
    normals: new Uint32Array(joinArrays(shapes.map(({ normals }) => normals))),
    indices: new Uint32Array(joinArrays(lists)),
    shapes: Uint32Array.from(table),
    shapeBoxes: Float32Array.from(shapes.flatMap(({ box }) => [...box.min, ...box.max])),
  };
}

const shapesIn = (batch: PreparedBatch): Shape[] =>
  Array.from({ length: batch.shapes.length / SHAPE_NUMBERS }, (_, index) => new PackedShape(batch, index));

export function axesAt(numbers: Float64Array, at: number): Axes {
  const triple = (from: number) => [numbers[from]!, numbers[from + 1]!, numbers[from + 2]!] as const;
  return { origin: triple(at), x: triple(at + 3), y: triple(at + 6), z: triple(at + 9) };
}

/** Turns one model's batches, in order, back into bodies. */
export class BatchReader {
  private readonly shapes: Shape[] = [];

  bodiesIn(batch: PreparedBatch): Body[] {
    for (const shape of shapesIn(batch)) this.shapes.push(shape);
    const bodies: Body[] = [];
    let next = 0;
    for (let at = 0; at < batch.bodies.length; at += BODY_NUMBERS) {
      const fragments: Fragment[] = [];
      for (let i = 0; i < batch.bodies[at + 1]!; i++)
        fragments.push(this.fragmentAt(batch.fragments, FRAGMENT_NUMBERS * next++));
      const { origin: min, x: max } = axesAt(batch.bodies, at + 2);
      const axes = axesAt(batch.bodies, at + 8);
      bodies.push({
        expressId: batch.bodies[at]!,
        fragments,
        box: { min, max },
        axes: axes.x.some(Boolean) ? axes : undefined,
      });
    }
    return bodies;
  }

  private fragmentAt(numbers: Float64Array, at: number): Fragment {
    const color = [numbers[at + 14]!, numbers[at + 15]!, numbers[at + 16]!, numbers[at + 17]!] as const;
    return { shape: this.shapes[numbers[at + 1]!]!, axes: axesAt(numbers, at + 2), color };
  }
}
