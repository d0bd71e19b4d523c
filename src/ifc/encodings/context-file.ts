import { WORLD_AXES } from '../../geometry/math/axes';
import type { Vec3 } from '../../geometry/math/vector';
import type { Rgba } from '../body';
import { derivedGlobalId } from '../global-id';
import { InputError } from '../input-error';
import { SchemaDictionary } from '../schemas/dictionary';
import { GLTF_ORIGINATING_SYSTEM } from '../source/parse-step-source';
import { TessellatedFileBuilder } from './tessellated-file';

export interface ContextMesh {
  readonly points: readonly Vec3[];
  readonly indices: readonly number[];
  readonly color: Rgba;
}

/**
 * Writes meshes as a model of one element, so that a site or a piece of furniture is moved, cut, saved and shared
 * as any other element is.
 */
export async function writeContextFile(
  name: string,
  seed: string,
  meshes: readonly ContextMesh[],
): Promise<Uint8Array<ArrayBuffer>> {
  const isIntact = ({ points, indices }: ContextMesh) =>
    indices.every((index) => points[index]?.every(Number.isFinite));
  if (!meshes.every(isIntact)) throw new InputError('one of its meshes is damaged');
  const file = new TessellatedFileBuilder(
    await SchemaDictionary.of('IFC4X3'),
    name,
    derivedGlobalId(`project ${seed}`),
  );
  const items = meshes
    .filter(({ indices }) => indices.length >= 3)
    .map(({ points, indices, color }) => file.addFaceSet(points, indices, color));
  if (items.length === 0) throw new InputError('it holds no triangles');
  file.add('IfcBuildingElementProxy', {
    GlobalId: derivedGlobalId(seed),
    Name: name,
    ObjectType: 'Context',
    ObjectPlacement: file.addPlacement(WORLD_AXES),
    Representation: file.addShape(items),
  });
  return file.toBytes(GLTF_ORIGINATING_SYSTEM);
}
