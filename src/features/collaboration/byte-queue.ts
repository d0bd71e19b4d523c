/** Takes bytes in as chunks of any size, and gives them out in other sizes. Each byte is copied once. */
export class ByteQueue {
  length = 0;
  private chunks: Uint8Array[] = [];

  push(chunk: Uint8Array): void {
    this.chunks.push(chunk);
    this.length += chunk.length;
  }

  /** Removes and returns the first bytes. There are fewer than `maxBytes` if the queue is shorter. */
  take(maxBytes: number): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(Math.min(maxBytes, this.length));
    let filled = 0;
    let usedChunks = 0;
    for (const chunk of this.chunks) {
      const part = chunk.subarray(0, bytes.length - filled);
      bytes.set(part, filled);
      filled += part.length;
      if (part.length < chunk.length) {
        this.chunks[usedChunks] = chunk.subarray(part.length);
        break;
      }
      usedChunks++;
    }
    this.chunks.splice(0, usedChunks);
    this.length -= bytes.length;
    return bytes;
  }
}
