import { IfcAPI, type PlacedGeometry } from 'web-ifc';
import type { Axes } from '../../geometry/math/axes';
import { addScaled, cross, dot, length, negate, normalize } from '../../geometry/math/vector';
import { CIRCLE_POINTS } from '../../geometry/mesh/solid';
import { quietly } from '../quietly';
import { startWebIfc } from '../web-ifc';
import { type Mesher, type RawBatch, RawBatchBuilder, toZUp } from './mesher';

/** web-ifc counts a circle's first point twice, so this gives sixteen sides, with corners on both axes. */
const CIRCLE_SEGMENTS = CIRCLE_POINTS;
const VERTEX_FLOATS = 6;
/** web-ifc reads and stores a file in pieces of this many bytes. */
const TAPE_SIZE = 16 << 20;

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** A placement's scaling and shearing, as the upper triangle of a matrix, row by row. */
type Stretch = readonly [number, number, number, number, number, number];

export class WebIfcMesher implements Mesher {
  private readonly started: Promise<IfcAPI>;
  private model = -1;
  private readonly shapeNumbers = new Map<string, number>();

  constructor(wasmUrl?: string) {
    this.started = quietly(startWebIfc(new IfcAPI(), wasmUrl));
  }

  /** A blob is read piece by piece, which only a worker can do, so that the whole is never in memory. */
  async open(file: Uint8Array | Blob): Promise<void> {
    const read = (at: number, size: number) =>
      file instanceof Blob
        ? new Uint8Array(new FileReaderSync().readAsArrayBuffer(file.slice(at, at + size)))
        : file.subarray(at, at + size);
    this.model = (await this.started).OpenModelFromCallback(read, { CIRCLE_SEGMENTS, TAPE_SIZE });
    if (this.model < 0) throw new Error('web-ifc cannot open the file');
  }

  async mesh(expressIds: readonly number[]): Promise<RawBatch> {
    const api = await this.started;
    const batch = new RawBatchBuilder();
    api.StreamMeshes(this.model, [...expressIds], ({ expressID, geometries }) => {
      for (let i = 0, count = geometries.size(); i < count; i++)
        this.addPlaced(api, batch, expressID, geometries.get(i));
      // Reading the list made a copy in WASM memory, which nothing else frees.
      (geometries as unknown as { delete(): void }).delete();
    });
    return batch.build();
  }

  close(): void {
    void this.started.then((api) => this.model >= 0 && api.CloseModel(this.model));
  }

  private addPlaced(api: IfcAPI, batch: RawBatchBuilder, expressId: number, placed: PlacedGeometry): void {
    const split = splitPlacement(placed.flatTransformation);
    if (!split) return;
    const geometry = api.GetGeometry(this.model, placed.geometryExpressID);
    const vertexFloats = geometry.GetVertexDataSize();
    const indexCount = geometry.GetIndexDataSize();
    const key = `${placed.geometryExpressID} ${vertexFloats} ${indexCount} ${split.stretch.map((factor) => Math.round(factor * 1e9)).join()}`;
    if (!this.shapeNumbers.has(key)) {
      this.shapeNumbers.set(key, this.shapeNumbers.size);
      const vertices = api.GetVertexArray(geometry.GetVertexData(), vertexFloats);
      batch.addShape(
        stretched(vertices, split.stretch),
        api.GetIndexArray(geometry.GetIndexData(), indexCount),
      );
    }
    geometry.delete();
    const { x: red, y: green, z: blue, w: opacity } = placed.color;
    batch.addFragment(expressId, this.shapeNumbers.get(key)!, split.axes, [red, green, blue, opacity]);
  }
}

/** Units and scaling go into the shape, so that what places it keeps lengths and angles. */
function splitPlacement(matrix: readonly number[]): { axes: Axes; stretch: Stretch } | undefined {
  const column = (at: number) => toZUp(matrix[at]!, matrix[at + 1]!, matrix[at + 2]!);
  const a = column(0);
  const b = column(4);
  const c = column(8);
  const x = normalize(a);
  const y = normalize(addScaled(b, x, -dot(b, x)));
  const z = dot(cross(x, y), c) < 0 ? negate(cross(x, y)) : cross(x, y);
  if (!(length(z) > 0.5) || !matrix.every(Number.isFinite)) return undefined;
  return {
    axes: { origin: column(12), x, y, z },
    stretch: [dot(x, a), dot(x, b), dot(x, c), dot(y, b), dot(y, c), dot(z, c)],
  };
}

function stretched(vertices: Float32Array, [xx, xy, xz, yy, yz, zz]: Stretch): Float32Array {
  const positions = new Float32Array(vertices.length / 2);
  for (let from = 0, to = 0; from < vertices.length; from += VERTEX_FLOATS, to += 3) {
    positions[to] = xx * vertices[from]! + xy * vertices[from + 1]! + xz * vertices[from + 2]!;
    positions[to + 1] = yy * vertices[from + 1]! + yz * vertices[from + 2]!;
    positions[to + 2] = zz * vertices[from + 2]!;
  }
  return positions;
}
