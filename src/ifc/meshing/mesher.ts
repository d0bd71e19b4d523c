import type { Axes } from '../../geometry/math/axes';
import type { Rgba } from '../body';
import { joinArrays } from '../bytes';

export type MesherName = 'web-ifc' | 'ifc-lite';

/** One of the libraries that turn IFC into triangles. It may run on another thread. */
export interface Mesher {
  open(file: Uint8Array | Blob): Promise<void>;
  /** Products that it cannot mesh are simply absent from the result. */
  mesh(expressIds: readonly number[]): Promise<RawBatch>;
  close(): void;
}

export type StartMesher = (name: MesherName) => Mesher;

/** A mesher's output, in flat arrays that cross to another thread cheaply. In metres, with Z up. */
export interface RawBatch {
  /**
   * The vertices of the shapes that no earlier batch of this mesher held. Shapes are numbered on from those.
   */
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
  /** For each shape, how many numbers it has in `positions` and in `indices`. */
  readonly shapeSizes: Uint32Array;
  /** Has a row of FRAGMENT_STRIDE numbers for each fragment. A product's fragments follow each other. */
  readonly fragments: Float64Array;
  readonly productAxes: ReadonlyMap<number, Axes>;
}

// A fragment's row has these columns. The axes are the origin, x, y and z, and the colour is RGBA.
export const FRAGMENT_PRODUCT = 0;
export const FRAGMENT_SHAPE = 1;
export const FRAGMENT_AXES = 2;
export const FRAGMENT_COLOR = 14;
export const FRAGMENT_STRIDE = 18;

export class RawBatchBuilder {
  readonly productAxes = new Map<number, Axes>();
  private readonly shapes: { positions: Float32Array; indices: Uint32Array }[] = [];
  private readonly fragments: number[] = [];

  addShape(positions: Float32Array, indices: Uint32Array): void {
    this.shapes.push({ positions, indices });
  }

  addFragment(expressId: number, shapeIndex: number, { origin, x, y, z }: Axes, color: Rgba): void {
    this.fragments.push(expressId, shapeIndex, ...origin, ...x, ...y, ...z, ...color);
  }

  build(): RawBatch {
    return {
      positions: new Float32Array(joinArrays(this.shapes.map(({ positions }) => positions))),
      indices: new Uint32Array(joinArrays(this.shapes.map(({ indices }) => indices))),
      shapeSizes: Uint32Array.from(
        this.shapes.flatMap(({ positions, indices }) => [positions.length, indices.length]),
      ),
      fragments: Float64Array.from(this.fragments),
      productAxes: this.productAxes,
    };
  }
}

/** Both libraries give their results with Y up. Subtracting from 0 avoids a negative zero. */
export const toZUp = (x: number, y: number, z: number): Axes['origin'] => [x, 0 - z, y];
