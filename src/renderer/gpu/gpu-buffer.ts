import { Buffer, VertexBuffer } from '@babylonjs/core/Buffers/buffer';
import type { DataBuffer } from '@babylonjs/core/Buffers/dataBuffer';
import type { Gpu } from './gpu';

export interface AttributeFormat {
  readonly name: string;
  /** The number of components. */
  readonly size: number;
  readonly type: 'float' | 'byte' | 'unsigned byte';
}

/** The attributes to bind for a draw call, by their names in the shader. */
export type VertexAttributes = Record<string, VertexBuffer>;

export const BYTES_PER_INDEX = 4;

const COMPONENT_TYPES = {
  float: VertexBuffer.FLOAT,
  byte: VertexBuffer.BYTE,
  'unsigned byte': VertexBuffer.UNSIGNED_BYTE,
};
const byteSizeOf = ({ size, type }: AttributeFormat) => size * (type === 'float' ? 4 : 1);

/** Holds vertices or 32-bit indices on the GPU alone, and can grow without uploading them again. */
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

  /**
   * Makes views of interleaved attributes. Bytes are normalised.
   * With `firstInstance`, the attributes advance once for each instance.
   */
  attributes(layout: readonly AttributeFormat[], firstInstance?: number): VertexAttributes {
    const stride = layout.reduce((sum, attribute) => sum + byteSizeOf(attribute), 0);
    const instanced = firstInstance !== undefined;
    const buffer = new Buffer(this.gpu, this.data, false, stride, false, instanced, true);
    let offset = (firstInstance ?? 0) * stride;
    const attributes: VertexAttributes = {};
    for (const attribute of layout) {
      const { name, size, type } = attribute;
      attributes[name] = new VertexBuffer(this.gpu, buffer, name, {
        stride,
        offset,
        size,
        instanced,
        type: COMPONENT_TYPES[type],
        normalized: type !== 'float',
        useBytes: true,
      });
      offset += byteSizeOf(attribute);
    }
    return attributes;
  }

  reserve(byteLength: number): void {
    if (byteLength > this.capacity) this.resize(Math.max(byteLength, Math.ceil(this.capacity * 1.5)));
  }

  append(content: ArrayBufferView): void {
    this.write(this.byteLength, content);
  }

  write(byteOffset: number, content: ArrayBufferView): void {
    const { gl } = this.gpu;
    const newLength = Math.max(this.byteLength, byteOffset + content.byteLength);
    this.reserve(newLength);
    this.bindForWriting();
    gl.bufferSubData(gl.COPY_WRITE_BUFFER, byteOffset, content);
    this.byteLength = newLength;
  }

  replace(content: ArrayBufferView): void {
    const { gl } = this.gpu;
    this.bindForWriting();
    gl.bufferData(gl.COPY_WRITE_BUFFER, content, gl.DYNAMIC_DRAW);
    this.byteLength = content.byteLength;
    this.capacity = content.byteLength;
  }

  /** Keeps the same WebGL buffer, so that attribute views of it stay valid. */
  private resize(capacity: number): void {
    const backup = this.byteLength > 0 ? new GpuBuffer(this.gpu, this.kind) : undefined;
    backup?.allocate(this.byteLength);
    backup?.copyFrom(this, this.byteLength);
    this.allocate(capacity);
    if (backup) this.copyFrom(backup, this.byteLength);
    backup?.dispose();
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

  private allocate(capacity: number): void {
    const { gl } = this.gpu;
    this.bindForWriting();
    gl.bufferData(gl.COPY_WRITE_BUFFER, capacity, gl.STATIC_DRAW);
    this.capacity = capacity;
  }

  private copyFrom(source: GpuBuffer, byteLength: number): void {
    const { gl } = this.gpu;
    this.bindForWriting();
    gl.bindBuffer(gl.COPY_READ_BUFFER, source.handle);
    gl.copyBufferSubData(gl.COPY_READ_BUFFER, gl.COPY_WRITE_BUFFER, 0, 0, byteLength);
  }
}
