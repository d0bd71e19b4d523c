import { roundToNanometre, scale } from '../../geometry/math/vector';
import { type Reference, stepBoolean, typed } from '../step/values';
import { metresPerUnit } from '../units';
import { subContext } from './contexts';
import type { DrawingCamera } from './edits';
import { addSingleValue } from './new-product';
import { rootAttributes } from './owner-history';
import type { Patch } from './patch';
import { addPoint } from './solids';

/** Adds the block that a drawing's camera sees. The camera looks along its placement's negative Z. */
export function addCameraBody(patch: Patch, { width, height, depth }: DrawingCamera): Reference {
  const { writer } = patch;
  const unitsPerMetre = 1 / metresPerUnit(patch.step);
  const corner = addPoint(patch, scale([-width / 2, -height / 2, -depth], unitsPerMetre));
  const position = writer.add('IfcAxis2Placement3D', corner, null, null);
  const block = writer.add(
    'IfcBlock',
    position,
    ...roundToNanometre(scale([width, height, depth], unitsPerMetre)),
  );
  const context = subContext(patch, 'Body');
  const solid = writer.add('IfcCsgSolid', block);
  return writer.add('IfcShapeRepresentation', context, 'Body', 'CSG', [solid]);
}

/**
 * Adds the property set and the group by which Bonsai knows a drawing.
 *
 * @param members the drawing first, and then its annotations
 */
export function describeDrawing(
  patch: Patch,
  { globalId, name, camera }: { globalId: string; name: string; camera: DrawingCamera },
  history: Reference,
  members: readonly Reference[],
): void {
  const { writer } = patch;
  const properties = [
    addSingleValue(patch, 'TargetView', typed('IfcLabel', camera.targetView)),
    addSingleValue(patch, 'Scale', typed('IfcLabel', `1/${camera.scale}`)),
    addSingleValue(patch, 'HumanScale', typed('IfcLabel', `1:${camera.scale}`)),
    addSingleValue(patch, 'HasLinework', typed('IfcBoolean', stepBoolean(true))),
    addSingleValue(patch, 'HasAnnotation', typed('IfcBoolean', stepBoolean(true))),
  ];
  const root = (role: string, title?: string) => rootAttributes(globalId + role, history, title);
  const set = writer.add('IfcPropertySet', ...root('drawing', 'EPset_Drawing'), properties);
  writer.add('IfcRelDefinesByProperties', ...root('describes'), members.slice(0, 1), set);
  const group = writer.add('IfcGroup', ...root('group', name), 'DRAWING');
  writer.add('IfcRelAssignsToGroup', ...root('groups'), members, null, group);
}
