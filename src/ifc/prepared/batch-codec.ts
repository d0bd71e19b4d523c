import { MeshoptDecoder } from 'meshoptimizer/decoder';
import { STEPS_PER_METRE } from '../../geometry/mesh/shape';
import { bytesOf } from '../bytes';
import { FRAGMENT_STRIDE } from '../meshing/mesher';
import { BODY_STRIDE, type PreparedBatch, SHAPE_STRIDE } from './batch';

/** Raise this whenever a file would be prepared differently, as by a new version of a mesher. */
export const PREPARED_FORMAT = 4;

/** Lists a batch's arrays in the order they are stored, with the bytes in one row of each. */
const ROW_BYTES = {
  positions: 12,
  normals: 4,
  indices: 4,
  shapes: 4 * SHAPE_STRIDE,
  shapeBoxes: 24,
  fragments: 8 * FRAGMENT_STRIDE,
  bodies: 8 * BODY_STRIDE,
};

/** A block's header is its unpacked size and its stored size, as two little-endian words. */
const BLOCK_HEADER_BYTES = 8;

export const encodeBlock = (unpackedSize: number, stored: Uint8Array): Uint8Array[] => [
  bytesOf(Uint32Array.of(unpackedSize, stored.length)),
  stored,
];

/** Positions are quantised to 32-bit integers, which overflow 32 km from a shape's origin. */
export const canEncode = ({ shapeBoxes }: PreparedBatch): boolean =>
  shapeBoxes.every((bound) => !Number.isFinite(bound) || Math.abs(bound) * STEPS_PER_METRE < 2 ** 31);

export async function encodeBatch(batch: PreparedBatch): Promise<Uint8Array[]> {
  const { MeshoptEncoder } = await import('meshoptimizer/encoder');
  await MeshoptEncoder.ready;
  const quantised = new Int32Array(batch.positions.length);
  for (let i = 0; i < quantised.length; i++) quantised[i] = batch.positions[i]! * STEPS_PER_METRE;
  return (Object.keys(ROW_BYTES) as (keyof PreparedBatch)[]).flatMap((name) => {
    const bytes = bytesOf(name === 'positions' ? quantised : batch[name]);
    const rowBytes = ROW_BYTES[name];
    const encode =
      name === 'indices' ? MeshoptEncoder.encodeIndexSequence : MeshoptEncoder.encodeVertexBuffer;
    return encodeBlock(bytes.length, encode(bytes, bytes.length / rowBytes, rowBytes));
  });
}

export class BlockReader {
  private at = 0;

  constructor(private readonly content: Uint8Array) {}

  /** Gives the next block's stored bytes, and an empty array of the size that they unpack to. */
  nextBlock(): { target: Uint8Array<ArrayBuffer>; stored: Uint8Array } {
    const header = new DataView(this.content.buffer, this.content.byteOffset + this.at);
    const unpackedSize = header.getUint32(0, true);
    const storedSize = header.getUint32(4, true);
    const start = this.at + BLOCK_HEADER_BYTES;
    this.at = start + storedSize;
    return { target: new Uint8Array(unpackedSize), stored: this.content.subarray(start, this.at) };
  }

  async nextBatch(): Promise<PreparedBatch> {
    await MeshoptDecoder.ready;
    const quantised = new Int32Array(this.nextArray('positions'));
    const positions = new Float32Array(quantised.buffer);
    for (let n = 0; n < quantised.length; n++) positions[n] = quantised[n]! / STEPS_PER_METRE;
    return {
      positions,
      normals: new Uint32Array(this.nextArray('normals')),
      indices: new Uint32Array(this.nextArray('indices')),
      shapes: new Uint32Array(this.nextArray('shapes')),
      shapeBoxes: new Float32Array(this.nextArray('shapeBoxes')),
      fragments: new Float64Array(this.nextArray('fragments')),
      bodies: new Float64Array(this.nextArray('bodies')),
    };
  }

  private nextArray(name: keyof PreparedBatch): ArrayBuffer {
    const { target, stored } = this.nextBlock();
    const rowBytes = ROW_BYTES[name];
    const rowCount = target.length / rowBytes;
    if (name === 'indices') MeshoptDecoder.decodeIndexSequence(target, rowCount, rowBytes, stored);
    else MeshoptDecoder.decodeVertexBuffer(target, rowCount, rowBytes, stored);
    return target.buffer;
  }
}
