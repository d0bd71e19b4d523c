import { IfcAPI, type PlacedGeometry } from 'web-ifc';
import type { Axes } from '../../geometry/math/axes';
import { itemAt } from '../../geometry/math/lists';
import { addScaled, cross, dot, length, negate, normalize } from '../../geometry/math/vector';
import { CIRCLE_POINTS } from '../../geometry/mesh/solid';
import { markHandled } from '../mark-handled';
import { startWebIfc } from '../web-ifc';
import { type Mesher, type RawBatch, RawBatchBuilder, toZUp } from './mesher';

/** web-ifc counts a circle's first point twice, so this gives sixteen sides, with corners on both axes. */
const CIRCLE_SEGMENTS = CIRCLE_POINTS;
/** A vertex is a position and a normal. */
const VERTEX_FLOATS = 6;
/** web-ifc reads and stores a file in pieces of this many bytes. */
const TAPE_SIZE = 16 << 20;

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** A placement's scaling and shearing, as the upper triangle of a matrix, row by row. */
type Stretch = readonly [number, number, number, number, number, number];

export class WebIfcMesher implements Mesher {
  private readonly started: Promise<IfcAPI>;
  private model = -1;
  private readonly shapeIndices = new Map<string, number>();

  constructor(wasmUrl?: string) {
    this.started = markHandled(startWebIfc(new IfcAPI(), wasmUrl));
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
      const count = geometries.size();
      for (let i = 0; i < count; i++) this.addPlacedGeometry(api, batch, expressID, geometries.get(i));
      // Reading the list made a copy in WASM memory, which nothing else frees.
      (geometries as unknown as { delete(): void }).delete();
    });
    return batch.build();
  }

  close(): void {
    void this.started.then((api) => {
      if (this.model >= 0) api.CloseModel(this.model);
    });
  }

  private addPlacedGeometry(
    api: IfcAPI,
    batch: RawBatchBuilder,
    expressId: number,
    placed: PlacedGeometry,
  ): void {
    const placement = decomposePlacement(placed.flatTransformation);
    if (!placement) return;
    const { axes, stretch } = placement;
    const geometry = api.GetGeometry(this.model, placed.geometryExpressID);
    const floatCount = geometry.GetVertexDataSize();
    const indexCount = geometry.GetIndexDataSize();
    const roundedStretch = stretch.map((factor) => Math.round(factor * 1e9)).join();
    const key = `${placed.geometryExpressID} ${floatCount} ${indexCount} ${roundedStretch}`;
    let shapeIndex = this.shapeIndices.get(key);
    if (shapeIndex === undefined) {
      shapeIndex = this.shapeIndices.size;
      this.shapeIndices.set(key, shapeIndex);
      const positions = stretchedPositions(api.GetVertexArray(geometry.GetVertexData(), floatCount), stretch);
      batch.addShape(positions, api.GetIndexArray(geometry.GetIndexData(), indexCount));
    }
    geometry.delete();
    const { x: red, y: green, z: blue, w: opacity } = placed.color;
    batch.addFragment(expressId, shapeIndex, axes, [red, green, blue, opacity]);
  }
}

/**
 * Splits a matrix by QR decomposition. Units and scaling go into the shape, so that its axes keep lengths and angles.
 */
function decomposePlacement(matrix: readonly number[]): { axes: Axes; stretch: Stretch } | undefined {
  const column = (at: number) => toZUp(itemAt(matrix, at), itemAt(matrix, at + 1), itemAt(matrix, at + 2));
  const a = column(0);
  const b = column(4);
  const c = column(8);
  const x = normalize(a);
  const y = normalize(addScaled(b, x, -dot(b, x)));
  const normal = cross(x, y);
  const isMirrored = dot(normal, c) < 0;
  const z = isMirrored ? negate(normal) : normal;
  if (!(length(z) > 0.5) || !matrix.every(Number.isFinite)) return undefined;
  return {
    axes: { origin: column(12), x, y, z },
    stretch: [dot(x, a), dot(x, b), dot(x, c), dot(y, b), dot(y, c), dot(z, c)],
  };
}

function stretchedPositions(vertices: Float32Array, [xx, xy, xz, yy, yz, zz]: Stretch): Float32Array {
  const positions = new Float32Array(vertices.length / 2);
  let to = 0;
  for (let from = 0; from < vertices.length; from += VERTEX_FLOATS) {
    positions[to] = xx * vertices[from]! + xy * vertices[from + 1]! + xz * vertices[from + 2]!;
    positions[to + 1] = yy * vertices[from + 1]! + yz * vertices[from + 2]!;
    positions[to + 2] = zz * vertices[from + 2]!;
    to += 3;
  }
  return positions;
}
