import type { StepFile } from '../step/step-file';
import { asIds } from '../step/values';

/** Read with our own index, since asking web-ifc for every relationship of a campus takes many seconds. */
export function relatingByObject(step: StepFile, relationship: string): Map<number, number[]> {
  const index = new Map<number, number[]>();
  for (const { values } of step.recordsOfType(relationship)) {
    const relating = asIds(values[5]);
    for (const id of asIds(values[4])) if (!index.get(id)?.push(...relating)) index.set(id, [...relating]);
  }
  return index;
}

/** Where each kind of set lists its properties or quantities. */
export const MEMBERS: Record<string, number> = { IFCPROPERTYSET: 4, IFCELEMENTQUANTITY: 5 };
