import { IfcElementQuantity, IfcPropertySet } from '../schemas/attribute-indices';
import type { EntityInstance } from '../step/entity-instance';
import { asIds } from '../step/values';

/** Every kind of simple quantity has its value at this index. */
export const QUANTITY_VALUE = 3;

/** Other definitions, such as a door's lining, keep their values in attributes and have no members. */
export const isPropertyOrQuantitySet = ({ type }: EntityInstance): boolean =>
  type === 'IFCPROPERTYSET' || type === 'IFCELEMENTQUANTITY';

/** Gives the index of the attribute that lists a set's properties or quantities. */
export const membersAttributeOf = ({ type }: EntityInstance): number =>
  type === 'IFCELEMENTQUANTITY' ? IfcElementQuantity.Quantities : IfcPropertySet.HasProperties;

export const memberIdsOf = (set: EntityInstance): number[] => asIds(set.values[membersAttributeOf(set)]);
