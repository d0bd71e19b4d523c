import { integer, type Reference, typed } from '../step/values';
import { rooted } from './owner-history';
import type { Patch } from './patch';

/** Gives what we drew a property set that says so, with the version of what we keep in it. */
export function markAsOurs(
  { records }: Patch,
  product: Reference,
  globalId: string,
  history: Reference,
  { name, version, others = [] }: { name: string; version: number; others?: Reference[] },
): void {
  const first = records.add(
    'IfcPropertySingleValue',
    'FormatVersion',
    null,
    typed('IfcInteger', integer(version)),
    null,
  );
  const set = records.add('IfcPropertySet', ...rooted(`${globalId}set`, history, name), [first, ...others]);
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
