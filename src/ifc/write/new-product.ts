import { integer, type Reference, type StepValue, typed } from '../step/values';
import { rootAttributes } from './owner-history';
import type { Patch } from './patch';

export function addSingleValue({ writer }: Patch, name: string, value: StepValue): Reference {
  return writer.add('IfcPropertySingleValue', name, null, value, null);
}

/** Gives a new product the property set that marks it as Sitewalk's, with the version of the set's format. */
export function addVersionedPropertySet(
  patch: Patch,
  product: Reference,
  globalId: string,
  history: Reference,
  { name, version, properties = [] }: { name: string; version: number; properties?: Reference[] },
): void {
  const { writer } = patch;
  const members = [
    addSingleValue(patch, 'FormatVersion', typed('IfcInteger', integer(version))),
    ...properties,
  ];
  const set = writer.add('IfcPropertySet', ...rootAttributes(`${globalId}set`, history, name), members);
  writer.add('IfcRelDefinesByProperties', ...rootAttributes(`${globalId}defines`, history), [product], set);
}

/** Puts a product into a storey or other spatial element, if there is one. */
export function addToSpatialStructure(
  { writer }: Patch,
  product: Reference,
  globalId: string,
  history: Reference,
  container: number | undefined,
): void {
  if (container === undefined) return;
  const root = rootAttributes(`${globalId}contains`, history);
  writer.add('IfcRelContainedInSpatialStructure', ...root, [product], { ref: container });
}
