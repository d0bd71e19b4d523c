import { integer, typed, type Reference } from '../step/values';
import { rooted } from './owner-history';
import type { Patch } from './patch';

/** The version of what Sitewalk keeps in an exported file. It stands in a property set of each thing we draw. */
const RECORD_VERSION = 1;

export function markAsOurs(
  { records }: Patch,
  product: Reference,
  globalId: string,
  history: Reference,
  setName: 'Sitewalk_Markup' | 'Sitewalk_Proposal',
): void {
  const version = typed('IfcInteger', integer(RECORD_VERSION));
  const set = records.add('IfcPropertySet', ...rooted(`${globalId}set`, history, setName), [
    records.add('IfcPropertySingleValue', 'FormatVersion', null, version, null),
  ]);
  records.add('IfcRelDefinesByProperties', ...rooted(`${globalId}defines`, history), [product], set);
}

/** Puts a product into a storey or other spatial element, if there is one. */
export function contain(
  { records }: Patch,
  product: Reference,
  globalId: string,
  history: Reference,
  container: number | undefined,
): void {
  if (container === undefined) return;
  const start = rooted(`${globalId}contains`, history);
  records.add('IfcRelContainedInSpatialStructure', ...start, [product], { ref: container });
}
