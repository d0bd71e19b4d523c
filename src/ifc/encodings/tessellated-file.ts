import type { Axes } from '../../geometry/math/axes';
import type { Vec3 } from '../../geometry/math/vector';
import type { Rgba } from '../body';
import { derivedGlobalId } from '../global-id';
import type { SchemaDictionary } from '../schemas/dictionary';
import { InstanceWriter } from '../step/instance-writer';
import { DERIVED, enumeration, integer, type Reference, type StepValue } from '../step/values';
import { writeStepFile } from './step-text';

/** The values of an instance's attributes, by name. */
type Attributes = Readonly<Record<string, StepValue | undefined>>;

const SI_UNITS = {
  LENGTHUNIT: 'METRE',
  AREAUNIT: 'SQUARE_METRE',
  VOLUMEUNIT: 'CUBIC_METRE',
  PLANEANGLEUNIT: 'RADIAN',
};

/** Builds an IFC4X3 file in metres whose bodies are triangles, for the formats that have nothing else. */
export class TessellatedFileBuilder {
  readonly project: Reference;
  private readonly writer = new InstanceWriter();
  private readonly bodyContext: Reference;

  constructor(
    private readonly dictionary: SchemaDictionary,
    name: string,
    private readonly projectId: string,
  ) {
    const WorldCoordinateSystem = this.share('IfcAxis2Placement3D', {
      Location: this.share('IfcCartesianPoint', { Coordinates: [0, 0, 0] }),
    });
    const context = this.add('IfcGeometricRepresentationContext', {
      ContextType: 'Model',
      CoordinateSpaceDimension: integer(3),
      Precision: 1e-5,
      WorldCoordinateSystem,
    });
    this.bodyContext = this.add('IfcGeometricRepresentationSubContext', {
      ContextIdentifier: 'Body',
      ContextType: 'Model',
      ParentContext: context,
      TargetView: enumeration('MODEL_VIEW'),
    });
    const Units = Object.entries(SI_UNITS).map(([type, unit]) =>
      this.add('IfcSIUnit', { UnitType: enumeration(type), Name: enumeration(unit) }),
    );
    this.project = this.add('IfcProject', {
      GlobalId: projectId,
      Name: name,
      RepresentationContexts: [context],
      UnitsInContext: this.add('IfcUnitAssignment', { Units }),
    });
  }

  /** Attributes that the class does not have are left out. */
  add(className: string, attributes: Attributes): Reference {
    return this.writer.add(className, ...this.valuesOf(className, attributes));
  }

  share(className: string, attributes: Attributes): Reference {
    return this.writer.share(className, ...this.valuesOf(className, attributes));
  }

  /** Adds a relationship, set or type under a derived GlobalId, since the source gives it none. */
  addRooted(className: string, attributes: Attributes): Reference {
    return this.add(className, {
      GlobalId: derivedGlobalId(`${this.projectId} ${this.writer.nextId}`),
      ...attributes,
    });
  }

  addPlacement({ origin, x, z }: Axes): Reference {
    const Axis = this.share('IfcDirection', { DirectionRatios: z });
    const RefDirection = this.share('IfcDirection', { DirectionRatios: x });
    const Location = this.add('IfcCartesianPoint', { Coordinates: origin });
    const RelativePlacement = this.add('IfcAxis2Placement3D', { Location, Axis, RefDirection });
    return this.add('IfcLocalPlacement', { RelativePlacement });
  }

  /** Points are rounded to a micrometre. */
  addFaceSet(points: readonly Vec3[], indices: ArrayLike<number>, color: Rgba | undefined): Reference {
    const CoordIndex = Array.from({ length: indices.length / 3 }, (_, i) =>
      [0, 1, 2].map((corner) => integer(indices[3 * i + corner]! + 1)),
    );
    const CoordList = points.map((point) => point.map((part) => Math.round(part * 1e6) / 1e6));
    const faceSet = this.add('IfcTriangulatedFaceSet', {
      Coordinates: this.add('IfcCartesianPointList3D', { CoordList }),
      CoordIndex,
    });
    if (!color) return faceSet;
    const [Red, Green, Blue, opacity] = color;
    const shading = this.share('IfcSurfaceStyleRendering', {
      SurfaceColour: this.share('IfcColourRgb', { Red, Green, Blue }),
      Transparency: 1 - opacity,
      ReflectanceMethod: enumeration('NOTDEFINED'),
    });
    this.add('IfcStyledItem', {
      Item: faceSet,
      Styles: [this.share('IfcSurfaceStyle', { Side: enumeration('BOTH'), Styles: [shading] })],
    });
    return faceSet;
  }

  /** Returns undefined if there are no items. */
  addShape(Items: readonly Reference[]): Reference | undefined {
    if (Items.length === 0) return undefined;
    const body = this.add('IfcShapeRepresentation', {
      ContextOfItems: this.bodyContext,
      RepresentationIdentifier: 'Body',
      RepresentationType: 'Tessellation',
      Items,
    });
    return this.add('IfcProductDefinitionShape', { Representations: [body] });
  }

  toBytes(originatingSystem: string): Uint8Array<ArrayBuffer> {
    return writeStepFile('IFC4X3', this.writer.lines, originatingSystem);
  }

  private valuesOf(className: string, attributes: Attributes): StepValue[] {
    const entityClass = this.dictionary.requireClass(className);
    return entityClass.attributes.map(({ name, kind }) =>
      kind === 'derived' ? DERIVED : (attributes[name] ?? null),
    );
  }
}
