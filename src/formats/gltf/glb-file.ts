import { boxAround } from '../../geometry/math/box';
import { bytesOf, joinBytes } from '../../ifc/bytes';

// glTF takes these codes from WebGL.
const FLOAT = 5126;
const UNSIGNED_INT = 5125;
const ARRAY_BUFFER = 34962;
const ELEMENT_ARRAY_BUFFER = 34963;

// These spell "glTF", "JSON" and "BIN".
const MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;
const VERSION = 2;
/** The file's header has 12 bytes, and each of the two chunks' headers has 8. */
const HEADER_BYTES = 28;
const SPACE = 0x20;

type ListName = 'nodes' | 'meshes' | 'materials' | 'accessors' | 'bufferViews';

/**
 * Collects a glTF's objects and binary data, and packs them as a GLB. It keeps plain JSON, since a library's
 * object graph takes many times the time and memory for a model of 100,000 elements.
 */
export class GlbFile {
  private readonly lists: Record<ListName, object[]> = {
    nodes: [],
    meshes: [],
    materials: [],
    accessors: [],
    bufferViews: [],
  };
  private readonly binaryParts: Uint8Array[] = [];
  private binaryLength = 0;

  /** Returns the index by which other objects refer to this one. */
  add(list: ListName, object: object): number {
    this.lists[list].push(object);
    return this.lists[list].length - 1;
  }

  /** Returns the fields of a mesh primitive. With no normals, a viewer shades each face flat, whichever way it is wound. */
  addGeometry(positions: Float32Array, triangles: Uint32Array): object {
    const positionAccessor = this.add('accessors', {
      bufferView: this.addBufferView(positions, ARRAY_BUFFER),
      componentType: FLOAT,
      type: 'VEC3',
      count: positions.length / 3,
      ...boxAround(positions),
    });
    const indexAccessor = this.add('accessors', {
      bufferView: this.addBufferView(triangles, ELEMENT_ARRAY_BUFFER),
      componentType: UNSIGNED_INT,
      type: 'SCALAR',
      count: triangles.length,
    });
    return { attributes: { POSITION: positionAccessor }, indices: indexAccessor };
  }

  toBytes(rootNode: number): Uint8Array<ArrayBuffer> {
    const gltf = {
      asset: { version: '2.0', generator: 'Sitewalk' },
      scene: 0,
      scenes: [{ nodes: [rootNode] }],
      buffers: [{ byteLength: this.binaryLength }],
      ...this.lists,
    };
    const json = new TextEncoder().encode(JSON.stringify(gltf));
    // A chunk's length must be a multiple of four.
    const padding = new Uint8Array((4 - (json.length % 4)) % 4).fill(SPACE);
    const jsonLength = json.length + padding.length;
    const words = (...values: number[]) => bytesOf(Uint32Array.from(values));
    return joinBytes([
      words(MAGIC, VERSION, HEADER_BYTES + jsonLength + this.binaryLength),
      words(jsonLength, JSON_CHUNK),
      json,
      padding,
      words(this.binaryLength, BINARY_CHUNK),
      ...this.binaryParts,
    ]);
  }

  private addBufferView(array: ArrayBufferView, target: number): number {
    const byteOffset = this.binaryLength;
    this.binaryParts.push(bytesOf(array));
    this.binaryLength += array.byteLength;
    return this.add('bufferViews', { buffer: 0, byteOffset, byteLength: array.byteLength, target });
  }
}
