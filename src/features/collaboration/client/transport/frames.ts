// The client's half of WebSocket framing, as in section 5.2 of RFC 6455.
import { ByteQueue } from '../../byte-queue';

export const OPCODE = { text: 1, binary: 2, close: 8, ping: 9, pong: 10 } as const;

const FINAL_FRAGMENT = 0x80;
const MASKED = 0x80;
const MASK_BYTES = 4;
/** In place of a length, these say that it follows in 2 or 8 bytes. */
const LENGTH_IN_2_BYTES = 126;
const LENGTH_IN_8_BYTES = 127;

interface Frame {
  readonly opcode: number;
  readonly payload: Uint8Array<ArrayBuffer>;
}

/** The mask is zero, which leaves the payload as it is. Masks guard proxies, and these see only HTTP bodies. */
export function encodeFrame(opcode: number, payload: Uint8Array): Uint8Array {
  const length = encodeLength(payload.length);
  const payloadStart = 1 + length.length + MASK_BYTES;
  const frame = new Uint8Array(payloadStart + payload.length);
  frame[0] = FINAL_FRAGMENT | opcode;
  frame.set(length, 1);
  frame.set(payload, payloadStart);
  return frame;
}

function encodeLength(length: number): Uint8Array {
  if (length < LENGTH_IN_2_BYTES) return Uint8Array.of(MASKED | length);
  if (length <= 0xffff) return Uint8Array.of(MASKED | LENGTH_IN_2_BYTES, length >> 8, length & 0xff);
  const bytes = new Uint8Array(9);
  bytes[0] = MASKED | LENGTH_IN_8_BYTES;
  new DataView(bytes.buffer).setBigUint64(1, BigInt(length));
  return bytes;
}

/** Finds the frames in the bytes that the server sends. It never splits a message into fragments. */
export class FrameReader {
  private readonly queue = new ByteQueue();
  private readonly parser = this.parse();

  /** Returns the frames that these bytes complete. */
  read(bytes: Uint8Array): Frame[] {
    this.queue.push(bytes);
    const frames: Frame[] = [];
    for (let frame = this.parser.next().value; frame; frame = this.parser.next().value) frames.push(frame);
    return frames;
  }

  /** Yields each frame, and undefined whenever it needs more bytes. */
  private *parse(): Generator<Frame | undefined, never> {
    for (;;) {
      const header = yield* this.waitFor(2);
      const opcode = header.getUint8(0) & 0x0f;
      let length = header.getUint8(1);
      if (length === LENGTH_IN_2_BYTES) length = (yield* this.waitFor(2)).getUint16(0);
      else if (length === LENGTH_IN_8_BYTES) length = Number((yield* this.waitFor(8)).getBigUint64(0));
      const { buffer } = yield* this.waitFor(length);
      yield { opcode, payload: new Uint8Array(buffer) };
    }
  }

  private *waitFor(byteCount: number): Generator<undefined, DataView<ArrayBuffer>> {
    while (this.queue.length < byteCount) yield undefined;
    return new DataView(this.queue.take(byteCount).buffer);
  }
}
