import { scale, tidy, type Vec3 } from '../../geometry/math/vector';
import { item, type Reference, type StepValue, typed } from '../step/values';
import { metresPerUnit } from '../units';
import { subContext } from './contexts';
import { rooted } from './owner-history';
import type { Patch } from './patch';

/** What makes an annotation one of Bonsai's drawings. In metres. */
export interface DrawingCamera {
  readonly normal: Vec3;
  readonly right: Vec3;
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly scale: number;
  readonly targetView: string;
}

/** It looks along its placement's minus Z, into this block. */
export function cameraBody(patch: Patch, { width, height, depth }: DrawingCamera): Reference {
  const { records } = patch;
  const perMetre = 1 / metresPerUnit(patch.step);
  const corner = records.add('IfcCartesianPoint', tidy(scale([-width / 2, -height / 2, -depth], perMetre)));
  const block = records.add(
    'IfcBlock',
    records.add('IfcAxis2Placement3D', corner, null, null),
    ...tidy(scale([width, height, depth], perMetre)),
  );
  return records.add('IfcShapeRepresentation', subContext(patch, 'Body'), 'Body', 'CSG', [
    records.add('IfcCsgSolid', block),
  ]);
}

/** @param members the drawing first, and then its annotations */
export function describeDrawing(
  { records }: Patch,
  { globalId, name, camera }: { globalId: string; name: string; camera: DrawingCamera },
  history: Reference,
  members: readonly Reference[],
): void {
  const property = (key: string, value: StepValue) =>
    records.add('IfcPropertySingleValue', key, null, value, null);
  const set = records.add('IfcPropertySet', ...rooted(`${globalId}drawing`, history, 'EPset_Drawing'), [
    property('TargetView', typed('IfcLabel', camera.targetView)),
    property('Scale', typed('IfcLabel', `1/${camera.scale}`)),
    property('HumanScale', typed('IfcLabel', `1:${camera.scale}`)),
    ...['HasLinework', 'HasAnnotation'].map((key) => property(key, typed('IfcBoolean', item('T')))),
  ]);
  records.add(
    'IfcRelDefinesByProperties',
    ...rooted(`${globalId}describes`, history),
    members.slice(0, 1),
    set,
  );
  const group = records.add('IfcGroup', ...rooted(`${globalId}group`, history, name), 'DRAWING');
  records.add('IfcRelAssignsToGroup', ...rooted(`${globalId}groups`, history), members, null, group);
}
