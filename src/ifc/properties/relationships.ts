import type { StepFile } from '../step/step-file';
import { asIds } from '../step/values';

/** These three have their attributes at the same indices. */
type DescribingRelationship =
  'IfcRelDefinesByProperties' | 'IfcRelDefinesByType' | 'IfcRelAssociatesMaterial';

const RELATED_OBJECTS = 4;
const RELATING = 5;

/**
 * Maps each object to its sets, types or materials.
 * It uses our own index, since asking web-ifc for every relationship of a campus takes many seconds.
 */
export function relatingByObject(
  step: StepFile,
  relationship: DescribingRelationship,
): Map<number, number[]> {
  const index = new Map<number, number[]>();
  for (const { values } of step.instancesOfType(relationship)) {
    const relating = asIds(values[RELATING]);
    for (const id of asIds(values[RELATED_OBJECTS])) {
      const earlier = index.get(id);
      if (earlier) earlier.push(...relating);
      else index.set(id, [...relating]);
    }
  }
  return index;
}
