import { type Axes, pointOutOf } from '../../geometry/math/axes';
import { boxAround, boxCentre, unionOf } from '../../geometry/math/box';
import { dot, length, normalize, pointAt, subtract, type Vec3, ZERO } from '../../geometry/math/vector';
import type { Shape } from '../../geometry/mesh/shape';
import type { Fragment, Rgba } from '../../ifc/body';
import { bytesOf, joinBytes } from '../../ifc/bytes';
import { InputError } from '../../ifc/input-error';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';

const FLOAT = 5126;
const UNSIGNED_INT = 5125;
const VERTICES = 34962;
const INDICES = 34963;
const MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;
/** In metres. Further out, the single precision of other programs would show. */
const FAR = 5000;
const Z_UP_TO_Y_UP = [-Math.SQRT1_2, 0, 0, Math.SQRT1_2];

const linear = (channel: number) =>
  Math.min(1, Math.max(0, channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4));
/** A node's matrix may not shear. */
const isSquare = ({ x, y, z }: Axes) =>
  [
    [x, y],
    [y, z],
    [z, x],
  ].every(([a, b]) => Math.abs(dot(normalize(a!), normalize(b!))) < 1e-6);

/** Elements as the review has them: a node for each, with its GlobalId in `extras`. Repeated shapes are written once. */
export function writeGlb(sceneState: SceneState, elements: readonly Element[]): Uint8Array<ArrayBuffer> {
  const solids = elements.filter((element) => sceneState.fragmentsOf(element).length > 0);
  if (solids.length === 0) throw new InputError('there is nothing with a body to export');
  const centre = boxCentre(unionOf(solids.map((solid) => sceneState.boundOf(solid))));
  const offset: Vec3 =
    length(centre) > FAR ? [Math.round(centre[0]), Math.round(centre[1]), Math.round(centre[2])] : ZERO;
  const file = new GlbFile();
  const children = solids.map((element) =>
    file.addNode({
      name: sceneState.revision.labelOf(element),
      extras: { GlobalId: element.globalId, IfcClass: element.className },
      children: sceneState.fragmentsOf(element).map((fragment) => file.addFragment(fragment, offset)),
    }),
  );
  return file.toBytes(
    file.addNode({ name: 'Model', rotation: Z_UP_TO_Y_UP, extras: { projectOffset: offset }, children }),
  );
}

class GlbFile {
  private readonly json = { nodes: [], meshes: [], materials: [], accessors: [], bufferViews: [] } as Record<
    'nodes' | 'meshes' | 'materials' | 'accessors' | 'bufferViews',
    object[]
  >;
  private readonly pieces: Uint8Array[] = [];
  private size = 0;
  private readonly materials = new Map<string, number>();
  private readonly shapes = new Map<Shape, { primitive: object; meshes: Map<number, number> }>();

  addNode(node: object): number {
    return this.json.nodes.push(node) - 1;
  }

  addFragment({ shape, axes, color }: Fragment, offset: Vec3): number {
    const material = this.materialFor(color);
    const origin = subtract(axes.origin, offset);
    const meshOf = (primitive: object) =>
      this.json.meshes.push({ primitives: [{ ...primitive, material }] }) - 1;
    if (!isSquare(axes)) {
      const { positions } = shape;
      const sheared = Array.from({ length: positions.length / 3 }, (_, i) =>
        pointOutOf({ ...axes, origin: ZERO }, pointAt(positions, i)),
      );
      return this.addNode({
        mesh: meshOf(this.primitiveFor(Float32Array.from(sheared.flat()), shape.triangles())),
        translation: origin,
      });
    }
    const known = this.shapes.get(shape) ?? {
      primitive: this.primitiveFor(shape.positions, shape.triangles()),
      meshes: new Map<number, number>(),
    };
    this.shapes.set(shape, known);
    if (!known.meshes.has(material)) known.meshes.set(material, meshOf(known.primitive));
    return this.addNode({
      mesh: known.meshes.get(material),
      matrix: [...axes.x, 0, ...axes.y, 0, ...axes.z, 0, ...origin, 1],
    });
  }

  toBytes(root: number): Uint8Array<ArrayBuffer> {
    const top = {
      asset: { version: '2.0', generator: 'Sitewalk' },
      scene: 0,
      scenes: [{ nodes: [root] }],
      buffers: [{ byteLength: this.size }],
    };
    const text = new TextEncoder().encode(JSON.stringify({ ...top, ...this.json }));
    const padding = new Uint8Array((4 - (text.length % 4)) % 4).fill(32);
    const jsonSize = text.length + padding.length;
    const words = (...values: number[]) => bytesOf(Uint32Array.from(values));
    return joinBytes([
      words(MAGIC, 2, 28 + jsonSize + this.size, jsonSize, JSON_CHUNK),
      text,
      padding,
      words(this.size, BINARY_CHUNK),
      ...this.pieces,
    ]);
  }

  /** With no normals, a viewer shades each face flat, whichever way it is wound. */
  private primitiveFor(positions: Float32Array, triangles: Uint32Array): object {
    const POSITION = this.accessorFor(positions, VERTICES, {
      componentType: FLOAT,
      type: 'VEC3',
      count: positions.length / 3,
      ...boxAround(positions),
    });
    return {
      attributes: { POSITION },
      indices: this.accessorFor(triangles, INDICES, {
        componentType: UNSIGNED_INT,
        type: 'SCALAR',
        count: triangles.length,
      }),
    };
  }

  private accessorFor(array: ArrayBufferView, target: number, fields: object): number {
    const bufferView =
      this.json.bufferViews.push({ buffer: 0, byteOffset: this.size, byteLength: array.byteLength, target }) -
      1;
    this.pieces.push(bytesOf(array));
    this.size += array.byteLength;
    return this.json.accessors.push({ bufferView, ...fields }) - 1;
  }

  private materialFor([red, green, blue, opacity]: Rgba): number {
    const baseColorFactor = [...[red, green, blue].map(linear), opacity];
    const material = {
      pbrMetallicRoughness: { baseColorFactor, metallicFactor: 0, roughnessFactor: 0.9 },
      doubleSided: true,
      ...(opacity < 1 && { alphaMode: 'BLEND' }),
    };
    const key = baseColorFactor.join();
    if (!this.materials.has(key)) this.materials.set(key, this.json.materials.push(material) - 1);
    return this.materials.get(key)!;
  }
}
