import { type Axes, vectorFromLocal } from '../../geometry/math/axes';
import { boxCentre, unionOfBoxes } from '../../geometry/math/box';
import {
  clamp,
  dot,
  length,
  normalize,
  pointAt,
  subtract,
  type Vec3,
  ZERO,
} from '../../geometry/math/vector';
import type { Shape } from '../../geometry/mesh/shape';
import type { Fragment, Rgba } from '../../ifc/body';
import { InputError } from '../../ifc/input-error';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';
import { GlbFile } from './glb-file';

/** In metres. Further from the origin, the single precision of other programs would show. */
const RECENTRE_BEYOND = 5000;
/** This quaternion turns the project's Z up into glTF's Y up. */
const Z_UP_TO_Y_UP = [-Math.SQRT1_2, 0, 0, Math.SQRT1_2];

/**
 * Writes elements as the review has them: a node for each, with its GlobalId in `extras`.
 * A shape that repeats is written once.
 */
export function writeGlb(sceneState: SceneState, elements: readonly Element[]): Uint8Array<ArrayBuffer> {
  const solids = elements.filter((element) => sceneState.fragmentsOf(element).length > 0);
  if (solids.length === 0) throw new InputError('there is nothing with a body to export');
  const [x, y, z] = boxCentre(unionOfBoxes(solids.map((solid) => sceneState.looseBoxOf(solid))));
  const isFar = length([x, y, z]) > RECENTRE_BEYOND;
  const projectOffset: Vec3 = isFar ? [Math.round(x), Math.round(y), Math.round(z)] : ZERO;

  const file = new GlbFile();
  const fragmentWriter = new FragmentWriter(file, projectOffset);
  const children = solids.map((element) =>
    file.add('nodes', {
      name: sceneState.revision.labelOf(element),
      extras: { GlobalId: element.globalId, IfcClass: element.className },
      children: sceneState.fragmentsOf(element).map((fragment) => fragmentWriter.addNode(fragment)),
    }),
  );
  const root = file.add('nodes', {
    name: 'Model',
    rotation: Z_UP_TO_Y_UP,
    extras: { projectOffset },
    children,
  });
  return file.toBytes(root);
}

/** Adds a node for each fragment, and shares geometry, meshes and materials between them. */
class FragmentWriter {
  private readonly materials = new Map<string, number>();
  private readonly shapes = new Map<Shape, { geometry: object; meshesByMaterial: Map<number, number> }>();

  constructor(
    private readonly file: GlbFile,
    private readonly projectOffset: Vec3,
  ) {}

  addNode({ shape, axes, color }: Fragment): number {
    const material = this.materialFor(color);
    const origin = subtract(axes.origin, this.projectOffset);
    if (isOrthogonal(axes)) {
      const matrix = [...axes.x, 0, ...axes.y, 0, ...axes.z, 0, ...origin, 1];
      return this.file.add('nodes', { mesh: this.sharedMeshFor(shape, material), matrix });
    }
    // A node's matrix may not shear, so the shear is baked into the vertices.
    const geometry = this.file.addGeometry(bakedPositions(shape, axes), shape.triangles());
    return this.file.add('nodes', { mesh: this.addMesh(geometry, material), translation: origin });
  }

  private sharedMeshFor(shape: Shape, material: number): number {
    const shared = this.shapes.get(shape) ?? {
      geometry: this.file.addGeometry(shape.positions, shape.triangles()),
      meshesByMaterial: new Map<number, number>(),
    };
    this.shapes.set(shape, shared);
    const mesh = shared.meshesByMaterial.get(material) ?? this.addMesh(shared.geometry, material);
    shared.meshesByMaterial.set(material, mesh);
    return mesh;
  }

  private addMesh(geometry: object, material: number): number {
    return this.file.add('meshes', { primitives: [{ ...geometry, material }] });
  }

  private materialFor([red, green, blue, opacity]: Rgba): number {
    const baseColorFactor = [srgbToLinear(red), srgbToLinear(green), srgbToLinear(blue), opacity];
    const key = baseColorFactor.join();
    const material =
      this.materials.get(key) ??
      this.file.add('materials', {
        pbrMetallicRoughness: { baseColorFactor, metallicFactor: 0, roughnessFactor: 0.9 },
        doubleSided: true,
        alphaMode: opacity < 1 ? 'BLEND' : undefined,
      });
    this.materials.set(key, material);
    return material;
  }
}

function srgbToLinear(channel: number): number {
  const linear = channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4;
  return clamp(linear, 0, 1);
}

function isOrthogonal({ x, y, z }: Axes): boolean {
  const arePerpendicular = (a: Vec3, b: Vec3) => Math.abs(dot(normalize(a), normalize(b))) < 1e-6;
  return arePerpendicular(x, y) && arePerpendicular(y, z) && arePerpendicular(z, x);
}

/** Applies the axes, but not their origin, to a shape's vertices. */
function bakedPositions({ positions }: Shape, axes: Axes): Float32Array {
  const baked = new Float32Array(positions.length);
  for (let i = 0; i < positions.length / 3; i++)
    baked.set(vectorFromLocal(axes, pointAt(positions, i)), 3 * i);
  return baked;
}
