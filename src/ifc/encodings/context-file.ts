import { WORLD_AXES } from '../../geometry/math/axes';
import type { Vec3 } from '../../geometry/math/vector';
import type { Rgba } from '../body';
import { derivedGlobalId } from '../global-id';
import { InputError } from '../input-error';
import { Dictionary } from '../schemas/dictionary';
import { CONTEXT_SYSTEM } from '../source/parse-ifc-source';
import { MeshFile } from './mesh-file';

export interface ContextMesh {
  readonly points: readonly Vec3[];
  readonly indices: readonly number[];
  readonly color: Rgba;
}

/** A model of one element, so that a site or a piece of furniture is moved, cut, kept and shared as any other is. */
export async function contextFile(
  name: string,
  seed: string,
  meshes: readonly ContextMesh[],
): Promise<Uint8Array<ArrayBuffer>> {
  const isWhole = ({ points, indices }: ContextMesh) =>
    indices.every((index) => points[index]?.every(Number.isFinite));
  if (!meshes.every(isWhole)) throw new InputError('one of its meshes is damaged');
  const file = new MeshFile(await Dictionary.of('IFC4X3'), name, derivedGlobalId(`project ${seed}`));
  const items = meshes
    .filter(({ indices }) => indices.length >= 3)
    .map(({ points, indices, color }) => file.mesh(points, indices, color));
  if (items.length === 0) throw new InputError('it holds no triangles');
  file.add('IfcBuildingElementProxy', {
    GlobalId: derivedGlobalId(seed),
    Name: name,
    ObjectType: 'Context',
    ObjectPlacement: file.placement(WORLD_AXES),
    Representation: file.shape(items),
  });
  return file.toBytes(CONTEXT_SYSTEM);
}
