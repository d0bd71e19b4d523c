import type { Region } from '../math/polygon';
import type { Vec2, Vec3 } from '../math/vector';
import type { PlainShape } from './figure';
import { placeIn } from './places';
import type { Projection, ProjectionJob } from './project';

/** Two buffers cross to another thread at little cost, where thousands of small arrays would be copied one by one. */
export interface Parcel {
  readonly numbers: Float64Array<ArrayBuffer>;
  /** The arrays of the shapes, end to end. */
  readonly meshes: ArrayBuffer;
  readonly texts: readonly (string | undefined)[];
}

export function packJob({ frame, size, depth, solids }: ProjectionJob): Parcel {
  const packer = new Packer();
  packer.numbers.push(...frame.origin, ...frame.normal, ...frame.right, ...frame.up, ...size, depth);
  packer.list(solids, ({ kind, isMinor, parts }) => {
    packer.text(kind);
    packer.numbers.push(Number(isMinor));
    packer.list(parts, ({ shape, axes, joins }) => {
      packer.shape(shape);
      packer.vector(axes.origin).vector(axes.x).vector(axes.y).vector(axes.z);
      packer.text(joins);
    });
  });
  return packer.close();
}

export function unpackJob(parcel: Parcel): ProjectionJob {
  const from = new Unpacker(parcel);
  return {
    frame: { origin: from.vector(), normal: from.vector(), right: from.vector(), up: from.vector() },
    size: [from.number(), from.number()],
    depth: from.number(),
    solids: from.list(() => ({
      kind: from.text()!,
      isMinor: from.number() === 1,
      parts: from.list(() => ({
        shape: from.shape(),
        axes: { origin: from.vector(), x: from.vector(), y: from.vector(), z: from.vector() },
        joins: from.text(),
      })),
    })),
  };
}

export function packProjection({ cuts, visible, minor, hidden }: Projection): Parcel {
  const packer = new Packer();
  packer.list(cuts, ({ kind, regions, paths }) => {
    packer.text(kind);
    packer.list(regions, ({ outer, holes }) => packer.path(outer).paths(holes));
    packer.paths(paths);
  });
  return packer.paths(visible).paths(minor).paths(hidden).close();
}

export function unpackProjection(parcel: Parcel): Projection {
  const from = new Unpacker(parcel);
  const region = (): Region => ({ outer: from.path(), holes: from.paths() });
  return {
    cuts: from.list(() => ({ kind: from.text()!, regions: from.list(region), paths: from.paths() })),
    visible: from.paths(),
    minor: from.paths(),
    hidden: from.paths(),
  };
}

class Packer {
  readonly numbers: number[] = [];
  private readonly texts = new Map<string | undefined, number>();
  private readonly shapes = new Map<PlainShape, number>();
  private readonly arrays: (Float32Array | Uint32Array)[] = [];

  list<Entry>(entries: readonly Entry[], pack: (entry: Entry) => unknown): this {
    this.numbers.push(entries.length);
    entries.forEach(pack);
    return this;
  }

  vector(vector: Vec3): this {
    this.numbers.push(vector[0], vector[1], vector[2]);
    return this;
  }

  path(points: readonly Vec2[]): this {
    return this.list(points, (point) => this.numbers.push(point[0], point[1]));
  }

  paths(paths: readonly (readonly Vec2[])[]): this {
    return this.list(paths, (path) => this.path(path));
  }

  text(text: string | undefined): void {
    this.numbers.push(placeIn(this.texts, text));
  }

  /** A shape goes in once, however many parts have it. */
  shape(shape: PlainShape): void {
    const isNew = !this.shapes.has(shape);
    this.numbers.push(placeIn(this.shapes, shape));
    if (!isNew) return;
    this.numbers.push(shape.positions.length, shape.triangles.length, shape.edges.length);
    this.arrays.push(shape.positions, shape.triangles, shape.edges);
  }

  close(): Parcel {
    const meshes = new ArrayBuffer(this.arrays.reduce((sum, array) => sum + array.byteLength, 0));
    const fractions = new Float32Array(meshes);
    const wholes = new Uint32Array(meshes);
    let at = 0;
    for (const array of this.arrays) {
      (array instanceof Float32Array ? fractions : wholes).set(array, at);
      at += array.length;
    }
    return { numbers: new Float64Array(this.numbers), meshes, texts: [...this.texts.keys()] };
  }
}

class Unpacker {
  private readonly shapes: PlainShape[] = [];
  private at = 0;
  private meshesAt = 0;

  constructor(private readonly parcel: Parcel) {}

  number(): number {
    return this.parcel.numbers[this.at++]!;
  }

  list<Entry>(unpack: () => Entry): Entry[] {
    const entries: Entry[] = [];
    for (let left = this.number(); left > 0; left--) entries.push(unpack());
    return entries;
  }

  vector(): Vec3 {
    return [this.number(), this.number(), this.number()];
  }

  path(): Vec2[] {
    return this.list(() => [this.number(), this.number()]);
  }

  paths(): Vec2[][] {
    return this.list(() => this.path());
  }

  text(): string | undefined {
    return this.parcel.texts[this.number()];
  }

  shape(): PlainShape {
    return (this.shapes[this.number()] ??= {
      positions: this.array(Float32Array),
      triangles: this.array(Uint32Array),
      edges: this.array(Uint32Array),
    });
  }

  private array<View extends ArrayBufferView>(
    Kind: new (buffer: ArrayBuffer, start: number, length: number) => View,
  ): View {
    const view = new Kind(this.parcel.meshes, this.meshesAt, this.number());
    this.meshesAt += view.byteLength;
    return view;
  }
}
