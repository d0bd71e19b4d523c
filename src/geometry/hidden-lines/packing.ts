import type { Axes } from '../math/axes';
import { itemAt } from '../math/lists';
import type { Region } from '../math/polygon';
import type { Vec2, Vec3 } from '../math/vector';
import { intern } from './intern';
import type { Projection, ProjectionJob } from './project';
import type { ShapeArrays } from './shape-arrays';

/**
 * A job or a projection in the form that crosses between threads.
 * Two buffers are transferred at little cost, where thousands of small arrays would be copied one by one.
 */
export interface PackedProjectionData {
  readonly numbers: Float64Array<ArrayBuffer>;
  /** The arrays of the shapes, end to end. */
  readonly meshes: ArrayBuffer;
  readonly strings: readonly string[];
}

/** This stands in place of the id of a string that is undefined. */
const NO_STRING = -1;

export const transferablesOf = ({ numbers, meshes }: PackedProjectionData): ArrayBuffer[] => [
  numbers.buffer,
  meshes,
];

export function packJob({ frame, size, depth, solids }: ProjectionJob): PackedProjectionData {
  const writer = new PackWriter();
  writer.numbers.push(...frame.origin, ...frame.normal, ...frame.right, ...frame.up, ...size, depth);
  writer.list(solids, ({ kind, isMinor, parts }) => {
    writer.string(kind);
    writer.numbers.push(Number(isMinor));
    writer.list(parts, ({ shape, axes, joins }) => {
      writer.shape(shape);
      writer.axes(axes);
      writer.string(joins);
    });
  });
  return writer.finish();
}

export function unpackJob(packed: PackedProjectionData): ProjectionJob {
  const reader = new PackReader(packed);
  return {
    frame: { origin: reader.vector(), normal: reader.vector(), right: reader.vector(), up: reader.vector() },
    size: [reader.number(), reader.number()],
    depth: reader.number(),
    solids: reader.list(() => ({
      kind: reader.string(),
      isMinor: reader.number() === 1,
      parts: reader.list(() => ({
        shape: reader.shape(),
        axes: reader.axes(),
        joins: reader.optionalString(),
      })),
    })),
  };
}

export function packProjection({ cuts, visible, minor, hidden }: Projection): PackedProjectionData {
  const writer = new PackWriter();
  writer.list(cuts, ({ kind, regions, paths }) => {
    writer.string(kind);
    writer.list(regions, (region) => writer.region(region));
    writer.paths(paths);
  });
  writer.paths(visible);
  writer.paths(minor);
  writer.paths(hidden);
  return writer.finish();
}

export function unpackProjection(packed: PackedProjectionData): Projection {
  const reader = new PackReader(packed);
  return {
    cuts: reader.list(() => ({
      kind: reader.string(),
      regions: reader.list(() => reader.region()),
      paths: reader.paths(),
    })),
    visible: reader.paths(),
    minor: reader.paths(),
    hidden: reader.paths(),
  };
}

class PackWriter {
  readonly numbers: number[] = [];
  private readonly stringIds = new Map<string, number>();
  private readonly shapeIds = new Map<ShapeArrays, number>();
  private readonly meshArrays: (Float32Array | Uint32Array)[] = [];

  list<Entry>(entries: readonly Entry[], write: (entry: Entry) => void): void {
    this.numbers.push(entries.length);
    entries.forEach(write);
  }

  axes({ origin, x, y, z }: Axes): void {
    this.vector(origin);
    this.vector(x);
    this.vector(y);
    this.vector(z);
  }

  paths(paths: readonly (readonly Vec2[])[]): void {
    this.list(paths, (path) => this.path(path));
  }

  region({ outer, holes }: Region): void {
    this.path(outer);
    this.paths(holes);
  }

  string(text: string | undefined): void {
    this.numbers.push(text === undefined ? NO_STRING : intern(this.stringIds, text));
  }

  /** The arrays of a shape are written once, however many parts have it. */
  shape(shape: ShapeArrays): void {
    const isNew = !this.shapeIds.has(shape);
    this.numbers.push(intern(this.shapeIds, shape));
    if (!isNew) return;
    this.numbers.push(shape.positions.length, shape.triangles.length, shape.edges.length);
    this.meshArrays.push(shape.positions, shape.triangles, shape.edges);
  }

  finish(): PackedProjectionData {
    const meshes = new ArrayBuffer(this.meshArrays.reduce((sum, array) => sum + array.byteLength, 0));
    const floats = new Float32Array(meshes);
    const integers = new Uint32Array(meshes);
    let at = 0;
    for (const array of this.meshArrays) {
      const view = array instanceof Float32Array ? floats : integers;
      view.set(array, at);
      at += array.length;
    }
    return { numbers: new Float64Array(this.numbers), meshes, strings: [...this.stringIds.keys()] };
  }

  private vector(vector: Vec3): void {
    this.numbers.push(vector[0], vector[1], vector[2]);
  }

  private path(points: readonly Vec2[]): void {
    this.list(points, (point) => this.numbers.push(point[0], point[1]));
  }
}

/** Reads values in the order in which a `PackWriter` wrote them. */
class PackReader {
  private readonly shapes: ShapeArrays[] = [];
  private numberOffset = 0;
  private meshByteOffset = 0;

  constructor(private readonly packed: PackedProjectionData) {}

  number(): number {
    return this.packed.numbers[this.numberOffset++]!;
  }

  list<Entry>(read: () => Entry): Entry[] {
    const count = this.number();
    const entries: Entry[] = [];
    for (let i = 0; i < count; i++) entries.push(read());
    return entries;
  }

  vector(): Vec3 {
    return [this.number(), this.number(), this.number()];
  }

  axes(): Axes {
    return { origin: this.vector(), x: this.vector(), y: this.vector(), z: this.vector() };
  }

  paths(): Vec2[][] {
    return this.list(() => this.path());
  }

  region(): Region {
    return { outer: this.path(), holes: this.paths() };
  }

  string(): string {
    return itemAt(this.packed.strings, this.number());
  }

  optionalString(): string | undefined {
    const id = this.number();
    return id === NO_STRING ? undefined : itemAt(this.packed.strings, id);
  }

  shape(): ShapeArrays {
    const id = this.number();
    this.shapes[id] ??= {
      positions: this.meshArray(Float32Array),
      triangles: this.meshArray(Uint32Array),
      edges: this.meshArray(Uint32Array),
    };
    return this.shapes[id];
  }

  private path(): Vec2[] {
    return this.list(() => [this.number(), this.number()]);
  }

  private meshArray<View extends ArrayBufferView>(
    ArrayType: new (buffer: ArrayBuffer, byteOffset: number, length: number) => View,
  ): View {
    const view = new ArrayType(this.packed.meshes, this.meshByteOffset, this.number());
    this.meshByteOffset += view.byteLength;
    return view;
  }
}
