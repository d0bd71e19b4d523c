/**
 * Where each attribute that we read or change stands among an instance's values. These are the same in every
 * schema that has the attribute. An inherited attribute is listed under the class that declares it.
 */

export const IfcRoot = { GlobalId: 0, OwnerHistory: 1, Name: 2, Description: 3 } as const;
export const IfcObject = { ObjectType: 4 } as const;
export const IfcProject = { LongName: 5, RepresentationContexts: 7, UnitsInContext: 8 } as const;
export const IfcProduct = { ObjectPlacement: 5, Representation: 6 } as const;
export const IfcElement = { Tag: 7 } as const;
export const IfcDoor = { OverallHeight: 8, OverallWidth: 9 } as const;
export const IfcSpatialElement = { LongName: 7 } as const;
export const IfcBuilding = { BuildingAddress: 11 } as const;
export const IfcBuildingStorey = { Elevation: 9 } as const;
export const IfcGrid = { UAxes: 7, VAxes: 8, WAxes: 9 } as const;
export const IfcTypeObject = { HasPropertySets: 5 } as const;

export const IfcRelAssignsToGroup = { RelatedObjects: 4, RelatingGroup: 6 } as const;
export const IfcRelAssociatesMaterial = { RelatedObjects: 4, RelatingMaterial: 5 } as const;
export const IfcRelDefinesByProperties = { RelatedObjects: 4, RelatingPropertyDefinition: 5 } as const;
export const IfcRelDefinesByType = { RelatedObjects: 4, RelatingType: 5 } as const;

export const IfcPropertySet = { HasProperties: 4 } as const;
export const IfcElementQuantity = { Quantities: 5 } as const;
export const IfcProperty = { Name: 0 } as const;
export const IfcPropertySingleValue = { NominalValue: 2 } as const;
export const IfcMaterial = { Name: 0 } as const;

export const IfcOwnerHistory = { OwningUser: 0, CreationDate: 7 } as const;
export const IfcPersonAndOrganization = { ThePerson: 0 } as const;
export const IfcPerson = { FamilyName: 1 } as const;
export const IfcApplication = { ApplicationIdentifier: 3 } as const;
export const IfcPostalAddress = { AddressLines: 4, Town: 6, PostalCode: 8 } as const;

export const IfcUnitAssignment = { Units: 0 } as const;
export const IfcNamedUnit = { UnitType: 1 } as const;
export const IfcSIUnit = { Prefix: 2, Name: 3 } as const;
export const IfcConversionBasedUnit = { Name: 2, ConversionFactor: 3 } as const;
export const IfcMeasureWithUnit = { ValueComponent: 0, UnitComponent: 1 } as const;
export const IfcMapConversion = { TargetCRS: 1, Eastings: 2, XAxisOrdinate: 6 } as const;
export const IfcProjectedCRS = { MapUnit: 6 } as const;

export const IfcLocalPlacement = { PlacementRelTo: 0, RelativePlacement: 1 } as const;
export const IfcLinearPlacement = { PlacementRelTo: 0, RelativePlacement: 1, CartesianPosition: 2 } as const;
export const IfcPlacement = { Location: 0 } as const;
export const IfcAxis2Placement2D = { RefDirection: 1 } as const;
export const IfcAxis2Placement3D = { Axis: 1, RefDirection: 2 } as const;
export const IfcPointByDistanceExpression = { DistanceAlong: 0, BasisCurve: 4 } as const;

export const IfcGeometricRepresentationContext = { ContextType: 1, CoordinateSpaceDimension: 2 } as const;
export const IfcGeometricRepresentationSubContext = { ContextIdentifier: 0, ParentContext: 6 } as const;
export const IfcProductRepresentation = { Representations: 2 } as const;
export const IfcRepresentation = { RepresentationIdentifier: 1, RepresentationType: 2, Items: 3 } as const;
export const IfcMappedItem = { MappingSource: 0 } as const;
export const IfcRepresentationMap = { MappedRepresentation: 1 } as const;
export const IfcStyledItem = { Item: 0 } as const;
export const IfcPresentationLayerAssignment = { AssignedItems: 2 } as const;

export const IfcCartesianPoint = { Coordinates: 0 } as const;
export const IfcCartesianPointList3D = { CoordList: 0 } as const;
export const IfcGeometricSet = { Elements: 0 } as const;
export const IfcPolyline = { Points: 0 } as const;
export const IfcIndexedPolyCurve = { Points: 0, Segments: 1 } as const;
export const IfcCompositeCurve = { Segments: 0 } as const;
export const IfcGradientCurve = { BaseCurve: 2 } as const;
export const IfcCurveSegment = { Placement: 1, SegmentStart: 2, SegmentLength: 3, ParentCurve: 4 } as const;
export const IfcProfileDef = { ProfileType: 0 } as const;
export const IfcParameterizedProfileDef = { Position: 2 } as const;
export const IfcArbitraryClosedProfileDef = { OuterCurve: 2 } as const;
export const IfcDerivedProfileDef = { ParentProfile: 2, Operator: 3 } as const;
export const IfcExtrudedAreaSolid = { SweptArea: 0, Position: 1, ExtrudedDirection: 2, Depth: 3 } as const;
