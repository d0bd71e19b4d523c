import { MeshoptDecoder } from 'meshoptimizer/decoder';
import { STEPS_PER_METRE } from '../../geometry/mesh/shape';
import { bytesOf } from '../bytes';
import { FRAGMENT_NUMBERS } from '../meshing/mesher';
import { BODY_NUMBERS, type PreparedBatch, SHAPE_NUMBERS } from './batch';

/** Raise this whenever a file would be prepared differently, as by a new version of a mesher. */
export const PREPARED_FORMAT = 4;

/** A batch's arrays in the order they are stored, with the bytes in one row of each. Indices have a codec of their own. */
const ROW_BYTES = {
  positions: 12,
  normals: 4,
  indices: 4,
  shapes: 4 * SHAPE_NUMBERS,
  shapeBoxes: 24,
  fragments: 8 * FRAGMENT_NUMBERS,
  bodies: 8 * BODY_NUMBERS,
};

/** A block is its unpacked size and its stored size, as two little-endian words, and then its bytes. */
export const block = (size: number, stored: Uint8Array): Uint8Array[] => [
  bytesOf(Uint32Array.of(size, stored.length)),
  stored,
];

/** Whole steps overflow 32 km from a shape's origin. */
export const canEncode = ({ shapeBoxes }: PreparedBatch): boolean =>
  shapeBoxes.every((bound) => !Number.isFinite(bound) || Math.abs(bound) * STEPS_PER_METRE < 2 ** 31);

export async function encodeBatch(batch: PreparedBatch): Promise<Uint8Array[]> {
  const { MeshoptEncoder } = await import('meshoptimizer/encoder');
  await MeshoptEncoder.ready;
  const onGrid = new Int32Array(batch.positions.length);
  for (let i = 0; i < onGrid.length; i++) onGrid[i] = batch.positions[i]! * STEPS_PER_METRE;
  return (Object.keys(ROW_BYTES) as (keyof PreparedBatch)[]).flatMap((name) => {
    const bytes = bytesOf(name === 'positions' ? onGrid : batch[name]);
    const row = ROW_BYTES[name];
    const encode =
      name === 'indices' ? MeshoptEncoder.encodeIndexSequence : MeshoptEncoder.encodeVertexBuffer;
    return block(bytes.length, encode(bytes, bytes.length / row, row));
  });
}

export class BlockReader {
  private at = 0;

  constructor(private readonly content: Uint8Array) {}

  nextBlock(): { target: Uint8Array<ArrayBuffer>; stored: Uint8Array } {
    const view = new DataView(this.content.buffer, this.content.byteOffset + this.at);
    const size = view.getUint32(0, true);
    const stored = view.getUint32(4, true);
    return {
      target: new Uint8Array(size),
      stored: this.content.subarray(this.at + 8, (this.at += 8 + stored)),
    };
  }

  async nextBatch(): Promise<PreparedBatch> {
    await MeshoptDecoder.ready;
    const onGrid = new Int32Array(this.nextArray('positions'));
    const positions = new Float32Array(onGrid.buffer);
    for (let n = 0; n < onGrid.length; n++) positions[n] = onGrid[n]! / STEPS_PER_METRE;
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
    const row = ROW_BYTES[name];
    if (name === 'indices') MeshoptDecoder.decodeIndexSequence(target, target.length / row, row, stored);
    else MeshoptDecoder.decodeVertexBuffer(target, target.length / row, row, stored);
    return target.buffer;
  }
}
