import type { Axes } from '../../geometry/math/axes';
import type { Box } from '../../geometry/math/box';
import { itemAt } from '../../geometry/math/lists';
import { pointAt, type Vec3 } from '../../geometry/math/vector';
import { LEVEL_ERRORS, type Shape } from '../../geometry/mesh/shape';
import type { Body, Fragment } from '../body';
import { joinArrays } from '../bytes';
import { FRAGMENT_AXES, FRAGMENT_COLOR, FRAGMENT_SHAPE, FRAGMENT_STRIDE } from '../meshing/mesher';

/** The geometry of some products in a few flat arrays, as it crosses between threads and lies in the cache. */
export interface PreparedBatch {
  readonly positions: Float32Array;
  readonly normals: Uint32Array;
  /** Holds the triangles of every level of detail, and the edges. */
  readonly indices: Uint32Array;
  /** Has a row of SHAPE_STRIDE numbers for each shape that no earlier batch held. */
  readonly shapes: Uint32Array;
  readonly shapeBoxes: Float32Array;
  /** Has a row of FRAGMENT_STRIDE numbers for each fragment. Shapes are numbered through the whole model. */
  readonly fragments: Float64Array;
  /** Has a row of BODY_STRIDE numbers for each body. */
  readonly bodies: Float64Array;
}

// A shape's row has these columns, and then the three below for each level of detail.
const SHAPE_FIRST_VERTEX = 0;
const SHAPE_VERTEX_COUNT = 1;
const SHAPE_FIRST_EDGE_INDEX = 2;
const SHAPE_LEVELS = 3;

const LEVEL_FIRST_INDEX = 0;
const LEVEL_INDEX_COUNT = 1;
const LEVEL_EDGE_INDEX_COUNT = 2;
const LEVEL_STRIDE = 3;

const LEVEL_COUNT = LEVEL_ERRORS.length;
export const SHAPE_STRIDE = SHAPE_LEVELS + LEVEL_STRIDE * LEVEL_COUNT;

// A body's row has these columns.
const BODY_PRODUCT = 0;
const BODY_FRAGMENT_COUNT = 1;
const BODY_BOX_MIN = 2;
const BODY_BOX_MAX = 5;
const BODY_AXES = 8;
export const BODY_STRIDE = 20;

/** Axes that are unknown are stored as zeros. */
export const flattenAxes = (axes: Axes | undefined): number[] =>
  axes ? [axes.origin, axes.x, axes.y, axes.z].flat() : Array<number>(12).fill(0);

export function bodyRow(
  expressId: number,
  fragmentCount: number,
  box: Box,
  axes: Axes | undefined,
): number[] {
  return [expressId, fragmentCount, ...box.min, ...box.max, ...flattenAxes(axes)];
}

export const buffersOf = (batch: PreparedBatch): ArrayBufferLike[] =>
  Object.values<ArrayBufferView>({ ...batch }).map(({ buffer }) => buffer);

/** A view into a batch. A campus has tens of thousands, so it holds no arrays of its own. */
class PackedShape implements Shape {
  constructor(
    private readonly batch: PreparedBatch,
    private readonly index: number,
  ) {}

  get positions(): Float32Array {
    const first = this.column(SHAPE_FIRST_VERTEX);
    return this.batch.positions.subarray(3 * first, 3 * (first + this.column(SHAPE_VERTEX_COUNT)));
  }

  get normals(): Uint32Array {
    const first = this.column(SHAPE_FIRST_VERTEX);
    return this.batch.normals.subarray(first, first + this.column(SHAPE_VERTEX_COUNT));
  }

  get box(): Box {
    return {
      min: pointAt(this.batch.shapeBoxes, 2 * this.index),
      max: pointAt(this.batch.shapeBoxes, 2 * this.index + 1),
    };
  }

  triangles(level = 0): Uint32Array {
    const first = this.levelColumn(level, LEVEL_FIRST_INDEX);
    return this.batch.indices.subarray(first, first + this.levelColumn(level, LEVEL_INDEX_COUNT));
  }

  edges(level = 0): Uint32Array {
    const first = this.column(SHAPE_FIRST_EDGE_INDEX);
    return this.batch.indices.subarray(first, first + this.levelColumn(level, LEVEL_EDGE_INDEX_COUNT));
  }

  private column(offset: number): number {
    return this.batch.shapes[this.index * SHAPE_STRIDE + offset]!;
  }

  private levelColumn(level: number, offset: number): number {
    return this.column(SHAPE_LEVELS + LEVEL_STRIDE * level + offset);
  }
}

export function packShapes(shapes: readonly Shape[]): Omit<PreparedBatch, 'fragments' | 'bodies'> {
  const indexLists: Uint32Array[] = [];
  const rows: number[] = [];
  let vertexCount = 0;
  let indexCount = 0;
  /** Returns where the list starts. */
  const appendIndices = (list: Uint32Array) => {
    const first = indexCount;
    indexLists.push(list);
    indexCount += list.length;
    return first;
  };
  for (const shape of shapes) {
    const firstEdgeIndex = appendIndices(shape.edges());
    rows.push(vertexCount, shape.normals.length, firstEdgeIndex);
    vertexCount += shape.normals.length;
    let firstIndex = 0;
    for (let level = 0; level < LEVEL_COUNT; level++) {
      const triangles = shape.triangles(level);
      const repeatsFinerLevel = level > 0 && triangles === shape.triangles(level - 1);
      if (!repeatsFinerLevel) firstIndex = appendIndices(triangles);
      rows.push(firstIndex, triangles.length, shape.edges(level).length);
    }
  }
  return {
    positions: new Float32Array(joinArrays(shapes.map(({ positions }) => positions))),
    normals: new Uint32Array(joinArrays(shapes.map(({ normals }) => normals))),
    indices: new Uint32Array(joinArrays(indexLists)),
    shapes: Uint32Array.from(rows),
    shapeBoxes: Float32Array.from(shapes.flatMap(({ box }) => [...box.min, ...box.max])),
  };
}

const vec3At = (numbers: Float64Array, at: number): Vec3 => [
  numbers[at]!,
  numbers[at + 1]!,
  numbers[at + 2]!,
];

export function axesAt(numbers: Float64Array, at: number): Axes {
  return {
    origin: vec3At(numbers, at),
    x: vec3At(numbers, at + 3),
    y: vec3At(numbers, at + 6),
    z: vec3At(numbers, at + 9),
  };
}

/** Turns one model's batches, in order, back into bodies. */
export class BatchReader {
  private readonly shapes: Shape[] = [];

  bodiesIn(batch: PreparedBatch): Body[] {
    const shapeCount = batch.shapes.length / SHAPE_STRIDE;
    for (let index = 0; index < shapeCount; index++) this.shapes.push(new PackedShape(batch, index));
    const rows = batch.bodies;
    const bodies: Body[] = [];
    let fragmentRow = 0;
    for (let row = 0; row < rows.length; row += BODY_STRIDE) {
      const fragments: Fragment[] = [];
      for (let i = 0; i < rows[row + BODY_FRAGMENT_COUNT]!; i++) {
        fragments.push(this.fragmentAt(batch.fragments, fragmentRow));
        fragmentRow += FRAGMENT_STRIDE;
      }
      const axes = axesAt(rows, row + BODY_AXES);
      bodies.push({
        expressId: rows[row + BODY_PRODUCT]!,
        fragments,
        box: { min: vec3At(rows, row + BODY_BOX_MIN), max: vec3At(rows, row + BODY_BOX_MAX) },
        axes: axes.x.some(Boolean) ? axes : undefined,
      });
    }
    return bodies;
  }

  private fragmentAt(rows: Float64Array, row: number): Fragment {
    const red = row + FRAGMENT_COLOR;
    return {
      shape: itemAt(this.shapes, rows[row + FRAGMENT_SHAPE]!),
      axes: axesAt(rows, row + FRAGMENT_AXES),
      color: [rows[red]!, rows[red + 1]!, rows[red + 2]!, rows[red + 3]!],
    };
  }
}
