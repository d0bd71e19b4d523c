import { Buffer, VertexBuffer } from '@babylonjs/core/Buffers/buffer';
import type { DataBuffer } from '@babylonjs/core/Buffers/dataBuffer';
import type { Gpu } from './gpu';

export interface Attribute {
  readonly name: string;
  readonly size: number;
  readonly type: 'float' | 'byte' | 'unsigned byte';
}

const TYPES = {
  float: VertexBuffer.FLOAT,
  byte: VertexBuffer.BYTE,
  'unsigned byte': VertexBuffer.UNSIGNED_BYTE,
};
const bytesOf = ({ size, type }: Attribute) => size * (type === 'float' ? 4 : 1);

/** Vertices or 32-bit indices that live on the GPU alone, and can grow without being sent again. */
export class GpuBuffer {
  readonly data: DataBuffer;
  byteLength = 0;
  private capacity = 0;

  constructor(
    private readonly gpu: Gpu,
    private readonly kind: 'vertices' | 'indices',
  ) {
    this.data =
      kind === 'indices'
        ? gpu.createIndexBuffer(new Uint32Array(1))
        : gpu.createVertexBuffer(new Float32Array(1));
  }

  /** Views of interleaved attributes, for binding. Bytes are read as fractions. With `firstInstance`, they go by instance. */
  attributes(layout: readonly Attribute[], firstInstance?: number): Record<string, VertexBuffer> {
    const stride = layout.reduce((sum, attribute) => sum + bytesOf(attribute), 0);
    const instanced = firstInstance !== undefined;
    const buffer = new Buffer(this.gpu, this.data, false, stride, false, instanced, true);
    let offset = (firstInstance ?? 0) * stride;
    return Object.fromEntries(
      layout.map((attribute) => {
        const { name, size, type } = attribute;
        const options = {
          stride,
          offset,
          size,
          instanced,
          type: TYPES[type],
          normalized: type !== 'float',
          useBytes: true,
        };
        offset += bytesOf(attribute);
        return [name, new VertexBuffer(this.gpu, buffer, name, options)];
      }),
    );
  }

  reserve(byteLength: number): void {
    if (byteLength > this.capacity) this.resize(Math.max(byteLength, Math.ceil(this.capacity * 1.5)));
  }

  append(content: ArrayBufferView): void {
    const { gl } = this.gpu;
    const needed = this.byteLength + content.byteLength;
    this.reserve(needed);
    this.bindForWriting();
    gl.bufferSubData(gl.COPY_WRITE_BUFFER, this.byteLength, content);
    this.byteLength = needed;
  }

  replace(content: ArrayBufferView): void {
    const { gl } = this.gpu;
    this.bindForWriting();
    gl.bufferData(gl.COPY_WRITE_BUFFER, content, gl.DYNAMIC_DRAW);
    this.byteLength = this.capacity = content.byteLength;
  }

  /** Keeps the same WebGL buffer, so that attribute views of it stay valid. */
  private resize(capacity: number): void {
    const kept = new GpuBuffer(this.gpu, this.kind);
    kept.copyFrom(this, this.byteLength, this.byteLength);
    this.copyFrom(kept, this.byteLength, capacity);
    kept.dispose();
    this.capacity = capacity;
  }

  dispose(): void {
    this.gpu.gl.deleteBuffer(this.handle);
  }

  private get handle(): WebGLBuffer {
    return this.data.underlyingResource as WebGLBuffer;
  }

  /** The copy targets are used because Babylon caches what is bound to the others. */
  private bindForWriting(): void {
    this.gpu.gl.bindBuffer(this.gpu.gl.COPY_WRITE_BUFFER, this.handle);
  }

  private copyFrom(source: GpuBuffer, byteLength: number, capacity: number): void {
    const { gl } = this.gpu;
    this.bindForWriting();
    gl.bufferData(gl.COPY_WRITE_BUFFER, capacity, gl.STATIC_DRAW);
    gl.bindBuffer(gl.COPY_READ_BUFFER, source.handle);
    gl.copyBufferSubData(gl.COPY_READ_BUFFER, gl.COPY_WRITE_BUFFER, 0, 0, byteLength);
  }
}
