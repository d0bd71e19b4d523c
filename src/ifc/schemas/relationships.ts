/** A class of relationship that joins one owner to its members. */
export interface RelationshipClass {
  readonly className: string;
  /** The index of the attribute that names the owner, such as the whole, the storey or the host wall. */
  readonly owner: number;
  /** The index of the attribute that names its member, or lists its members. */
  readonly members: number;
}

/** These build the spatial structure. Later ones win: a part sits under its whole even if a storey contains it too. */
export const PARENT_RELATIONSHIPS: readonly RelationshipClass[] = [
  { className: 'IfcRelContainedInSpatialStructure', owner: 5, members: 4 },
  { className: 'IfcRelAggregates', owner: 4, members: 5 },
];

/** The members of these go along when their owner moves. */
export const CARRYING_RELATIONSHIPS: readonly RelationshipClass[] = [
  { className: 'IfcRelVoidsElement', owner: 4, members: 5 },
  { className: 'IfcRelFillsElement', owner: 4, members: 5 },
  { className: 'IfcRelProjectsElement', owner: 4, members: 5 },
  { className: 'IfcRelAdheresToElement', owner: 4, members: 5 },
  { className: 'IfcRelAggregates', owner: 4, members: 5 },
  { className: 'IfcRelNests', owner: 4, members: 5 },
  { className: 'IfcRelConnectsPortToElement', owner: 5, members: 4 },
];

export const TYPE_RELATIONSHIP: RelationshipClass = {
  className: 'IfcRelDefinesByType',
  owner: 5,
  members: 4,
};
