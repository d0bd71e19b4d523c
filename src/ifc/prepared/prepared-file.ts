import { deflateSync, inflateSync } from 'fflate';
import { MeshoptDecoder } from 'meshoptimizer/decoder';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { STEPS_PER_METRE } from '../../geometry/shape';
import { bytesOf, joinBytes } from '../bytes';
import { fingerprint } from '../fingerprint';
import { FRAGMENT_NUMBERS } from '../meshing/mesher';
import type { Outline } from '../outline';
import { BODY_NUMBERS, SHAPE_NUMBERS, type PreparedBatch } from './batch';
import type { LoadReport, PreparedModel } from './prepared-model';

/** Raise this whenever a file would be prepared differently, as by a new version of a mesher. */
export const PREPARED_FORMAT = 2;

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
const ARRAYS = Object.keys(ROW_BYTES) as (keyof PreparedBatch)[];
const HASH_LENGTH = 64;

const openingFor = (sourceSha256: string) => `SITEWALK-PREPARED ${PREPARED_FORMAT} ${sourceSha256} `;
const encodeText = (text: string) => new TextEncoder().encode(text);

/** A block is its unpacked size and its stored size, as two little-endian words, and then its bytes. */
const block = (size: number, stored: Uint8Array) => [bytesOf(Uint32Array.of(size, stored.length)), stored];

function jsonBlock(value: unknown): Uint8Array[] {
  const text = encodeText(JSON.stringify(value));
  return block(text.length, deflateSync(text, { level: 1 }));
}

/** Builds the file that spares a model's next opening the meshers. docs/formats.md describes it. */
export class PreparedFileWriter {
  private readonly blocks: Uint8Array[] = [];
  private batchCount = 0;
  private fits = true;

  async add(batch: PreparedBatch): Promise<void> {
    await MeshoptEncoder.ready;
    const onGrid = new Int32Array(batch.positions.length);
    for (let i = 0; i < onGrid.length; i++) onGrid[i] = batch.positions[i]! * STEPS_PER_METRE;
    // Whole steps overflow 32 km from a shape's origin, and such a model is better not cached than wrong.
    if (
      batch.shapeBoxes.some((bound) => Number.isFinite(bound) && Math.abs(bound) * STEPS_PER_METRE >= 2 ** 31)
    )
      this.fits = false;
    for (const name of ARRAYS) {
      const [bytes, row] = [bytesOf(name === 'positions' ? onGrid : batch[name]), ROW_BYTES[name]];
      const encode =
        name === 'indices' ? MeshoptEncoder.encodeIndexSequence : MeshoptEncoder.encodeVertexBuffer;
      this.blocks.push(...block(bytes.length, encode(bytes, bytes.length / row, row)));
    }
    this.batchCount++;
  }

  /** Undefined if the model is better not stored. */
  async finish(
    sourceSha256: string,
    outline: Outline,
    report: LoadReport,
  ): Promise<Uint8Array<ArrayBuffer>[] | undefined> {
    // What a crash or a stall left out may well come on another try.
    if (!this.fits || (report.failures > 0 && report.leftOver.length > 0)) return undefined;
    const content = joinBytes([
      ...jsonBlock({ outline, report, batchCount: this.batchCount }),
      ...this.blocks,
    ]);
    return [encodeText(`${openingFor(sourceSha256)}${await fingerprint(content)}\n`), content];
  }
}

/** Undefined if the file is damaged, of another format, or made from another source. */
export async function readPreparedFile(
  bytes: Uint8Array<ArrayBuffer>,
  sourceSha256: string,
): Promise<PreparedModel | undefined> {
  const opening = openingFor(sourceSha256);
  const content = bytes.subarray(opening.length + HASH_LENGTH + 1);
  const firstLine = new TextDecoder().decode(bytes.subarray(0, opening.length + HASH_LENGTH));
  if (firstLine !== opening + (await fingerprint(content))) return undefined;

  const view = new DataView(content.buffer, content.byteOffset);
  let at = 0;
  const nextBlock = () => {
    const [size, stored] = [view.getUint32(at, true), view.getUint32(at + 4, true)];
    return { target: new Uint8Array(size), stored: content.subarray(at + 8, (at += 8 + stored)) };
  };
  const { target, stored } = nextBlock();
  const json = new TextDecoder().decode(inflateSync(stored, { out: target }));
  const { outline, report, batchCount } = JSON.parse(json) as {
    outline: Outline;
    report: LoadReport;
    batchCount: number;
  };

  function nextArray(name: keyof PreparedBatch): ArrayBuffer {
    const [{ target, stored }, row] = [nextBlock(), ROW_BYTES[name]];
    if (name === 'indices') MeshoptDecoder.decodeIndexSequence(target, target.length / row, row, stored);
    else MeshoptDecoder.decodeVertexBuffer(target, target.length / row, row, stored);
    return target.buffer;
  }

  async function* batches(): PreparedModel['batches'] {
    await MeshoptDecoder.ready;
    for (let i = 0; i < batchCount; i++) {
      const onGrid = new Int32Array(nextArray('positions'));
      const positions = new Float32Array(onGrid.buffer);
      for (let n = 0; n < onGrid.length; n++) positions[n] = onGrid[n]! / STEPS_PER_METRE;
      yield {
        positions,
        normals: new Uint32Array(nextArray('normals')),
        indices: new Uint32Array(nextArray('indices')),
        shapes: new Uint32Array(nextArray('shapes')),
        shapeBoxes: new Float32Array(nextArray('shapeBoxes')),
        fragments: new Float64Array(nextArray('fragments')),
        bodies: new Float64Array(nextArray('bodies')),
      };
    }
    return report;
  }
  return { outline, batches: batches() };
}
